package org.rputestbed.board;

import java.util.concurrent.atomic.AtomicLong;
import org.rputestbed.api.Internal;

/** This JVM's heap, which a controller and its local agents may share. */
@Internal
public final class Heap {
  /** What the JVM, Netty and the metrics keep on the heap before any run. */
  private static final long BASE_BYTES = 16 << 20;

  private static final AtomicLong RESERVED = new AtomicLong();

  private Heap() {}

  /** A part of the heap that agents cannot count on until this is closed. */
  public interface Reservation extends AutoCloseable {
    @Override
    void close();
  }

  /** Sets aside what a controller needs for a run, before it claims its agents. */
  public static Reservation reserve(long bytes) {
    RESERVED.addAndGet(bytes);
    AtomicLong held = new AtomicLong(bytes);
    return () -> RESERVED.addAndGet(-held.getAndSet(0));
  }

  /** What all agents here may take for runs. A quarter is left for the collector to work in. */
  public static long bytesForAgents() {
    return Math.max(0, (Runtime.getRuntime().maxMemory() - BASE_BYTES) / 4 * 3 - RESERVED.get());
  }
}
