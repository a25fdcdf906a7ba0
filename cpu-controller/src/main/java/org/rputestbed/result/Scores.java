package org.rputestbed.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How good a run's estimates are, besides their BER; docs/signals.md has the definitions. Means and
 * percentiles are over users and blocks. All are null without known symbols, and after divergence.
 *
 * @param sinrDb null if no block had three vectors
 * @param spectralEfficiency null also for a receiver that uses the constellation
 * @param evm as a ratio
 * @param berBound calculated: the BER of each user alone; null if nobody knows the channel
 */
public record Scores(
    @Nullable Sinr sinrDb,
    @Nullable Efficiency spectralEfficiency,
    @Nullable Double evm,
    @Nullable Double berBound,
    @Nullable List<User> users) {

  public static final Scores NONE = new Scores(null, null, null, null, null);

  /** In dB; the mean is taken before the logarithm. Null stands for an SINR of 0. */
  public record Sinr(
      @Nullable Double mean, @Nullable Double p5, @Nullable Double p50, @Nullable Double p95) {}

  /**
   * In bit/s/Hz for one user.
   *
   * @param percentiles 101 values, from the least to the greatest
   */
  public record Efficiency(
      double mean, double p5, double p50, double p95, List<Double> percentiles) {}

  /** One user's means over the blocks. */
  public record User(double ber, @Nullable Double sinrDb, @Nullable Double spectralEfficiency) {}
}
