package org.rputestbed.run;

import java.util.stream.IntStream;

/**
 * Tells when a warm-up has done its job: the JIT of the controller and of every agent has been
 * nearly idle for a while. The longer it has worked, the longer it must rest, since it reports a
 * method only when it is done with it.
 */
final class Settling {
  private static final long LONGEST_NANOS = 30_000_000_000L;

  /** A run much shorter than its warm-up has no timing that is worth the wait. */
  private static final int LONGEST_IN_RUNS = 30;

  /** A process whose compilers take less of the time than this is warm. */
  private static final double COMPILING = 0.1;

  private static final double QUIET_PART = 0.15;

  private final long startNanos;
  private long[] jitAtQuietStart;
  private long quietStartNanos;
  private volatile boolean settled;

  /** Starts from the time that each process has spent compiling so far. */
  Settling(long nowNanos, long[] jitNanos) {
    startNanos = nowNanos;
    quietStartNanos = nowNanos;
    jitAtQuietStart = jitNanos;
  }

  /** The most traffic that is sent while waiting. */
  static Schedule longest(Job job, Supply supply) {
    return new Schedule(
        supply,
        job.batch,
        LONGEST_IN_RUNS * Math.min(job.maxVectors, Long.MAX_VALUE / LONGEST_IN_RUNS),
        Math.min(LONGEST_NANOS, LONGEST_IN_RUNS * Math.min(job.maxNanos, LONGEST_NANOS)),
        null);
  }

  synchronized void observe(long nowNanos, long[] jitNanos) {
    long quietNanos = nowNanos - quietStartNanos;
    boolean compiling =
        IntStream.range(0, jitNanos.length)
            .anyMatch(i -> jitNanos[i] - jitAtQuietStart[i] > COMPILING * quietNanos);
    if (compiling) {
      quietStartNanos = nowNanos;
      jitAtQuietStart = jitNanos;
    } else if (quietNanos >= QUIET_PART * (nowNanos - startNanos)) {
      settled = true;
    }
  }

  boolean isSettled() {
    return settled;
  }
}
