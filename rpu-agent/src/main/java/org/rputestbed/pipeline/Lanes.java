package org.rputestbed.pipeline;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** The threads that compute when a batch is too much work for the event loop. */
public final class Lanes implements AutoCloseable {
  private final List<ExecutorService> lanes = new ArrayList<>();
  private final AtomicInteger turn = new AtomicInteger();

  /** A thread starts when its lane is first used. */
  public Lanes(int count) {
    ThreadFactory threads = new DefaultThreadFactory("compute", true);
    for (int i = 0; i < count; i++) {
      lanes.add(Executors.newSingleThreadExecutor(threads));
    }
  }

  public int count() {
    return lanes.size();
  }

  /** The lanes in turn. Each runs its tasks in order on one thread. */
  public Executor next() {
    return lanes.get(Math.floorMod(turn.getAndIncrement(), lanes.size()));
  }

  @Override
  public void close() {
    lanes.forEach(ExecutorService::shutdownNow);
  }
}
