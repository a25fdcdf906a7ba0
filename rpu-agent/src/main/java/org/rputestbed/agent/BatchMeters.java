package org.rputestbed.agent;

import static org.rputestbed.scrape.Registries.counter;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;
import org.rputestbed.scrape.Registries;

/** The metrics that each batch moves. */
final class BatchMeters {
  /**
   * Where a warm-up's batches go. Were they not counted at all, the JIT would have to compile the
   * counting, and all that calls it again, in the measurement.
   */
  static final BatchMeters UNREAD = new BatchMeters(Registries.create());

  private final Counter vectors;
  private final Counter compute;
  private final Timer batches;

  BatchMeters(MeterRegistry registry) {
    vectors =
        counter(
            registry, "rpu.agent.vectors", "Sample vectors that this agent has done its part of");
    compute =
        counter(
            registry,
            "rpu.agent.compute.seconds",
            "Time in the receiver's maths, summed over threads");
    batches = Registries.histogram(registry, "rpu.agent.batch", "Compute time for one batch");
  }

  void batchDone(int count, long computeNanos) {
    vectors.increment(count);
    compute.increment(computeNanos / 1e9);
    batches.record(computeNanos, TimeUnit.NANOSECONDS);
  }
}
