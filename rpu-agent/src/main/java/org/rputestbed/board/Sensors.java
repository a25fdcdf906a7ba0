package org.rputestbed.board;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Reads a board's health each second on a thread of its own, since a read can be slow. */
public final class Sensors implements AutoCloseable {
  private final ScheduledExecutorService reader =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("sensors", true));
  private volatile Health latest;

  @SuppressWarnings("FutureReturnValueIgnored") // Ends with the executor.
  public Sensors(Path sysfs) {
    latest = Health.read(sysfs);
    reader.scheduleWithFixedDelay(() -> latest = Health.read(sysfs), 1, 1, TimeUnit.SECONDS);
  }

  public Health latest() {
    return latest;
  }

  @Override
  public void close() {
    reader.shutdownNow();
  }
}
