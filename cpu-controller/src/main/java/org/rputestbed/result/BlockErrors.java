package org.rputestbed.result;

import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Bounds on a BER from how its errors are spread over blocks: Owen's empirical likelihood for a
 * ratio. The bounds are the extremes of Σ p·errors / Σ p·bits over a set of weights p that the
 * errors have no part in choosing, so one more error can lower neither.
 */
final class BlockErrors {
  /** Blocks are dealt into so many groups in turn, which bounds memory and keeps their spread. */
  private static final int GROUPS = 256;

  /**
   * An interval is trusted when its errors fill so many blocks, so however many blocks were clean,
   * it is given no more degrees of freedom.
   */
  static final int EFFECTIVE_BLOCKS = 20;

  private static final int HALVINGS = 48;

  private final long[] bits = new long[GROUPS];
  private final long[] errors = new long[GROUPS];
  private long blocks;

  void nextBlock() {
    blocks++;
  }

  void add(long moreBits, long moreErrors) {
    int group = (int) ((blocks - 1) % GROUPS);
    bits[group] += moreBits;
    errors[group] += moreErrors;
  }

  long blocks() {
    return blocks;
  }

  /**
   * The last plausible BER on the way from the measured one to {@code end}, which is 0 or 1. It
   * needs two blocks, and is beyond the truth with the probability {@code tail}.
   */
  double bound(double ber, double end, double tail) {
    int groups = (int) Math.min(blocks, GROUPS);
    double t =
        TDistribution.of(Math.min(groups, EFFECTIVE_BLOCKS) - 1.0).inverseSurvivalProbability(tail);
    // Every search halves the same grid, so that rounding keeps the order of two bounds too.
    double plausible = 1 - end;
    double not = end;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (plausible + not) / 2;
      if ((end == 0 ? middle >= ber : middle <= ber) || deviance(middle, groups) <= t * t) {
        plausible = middle;
      } else {
        not = middle;
      }
    }
    return plausible;
  }

  /** −2 ln of the likelihood ratio for a BER: the most of 2·Σ ln(1 + λ·excess) over λ. */
  private double deviance(double ber, int groups) {
    double[] excess = new double[groups];
    double least = 0;
    double most = 0;
    for (int group = 0; group < groups; group++) {
      excess[group] = errors[group] - ber * bits[group];
      least = Math.min(least, excess[group]);
      most = Math.max(most, excess[group]);
    }
    if (least == 0 || most == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double low = -1 / most;
    double high = -1 / least;
    for (int i = 0; i < HALVINGS; i++) {
      double lambda = (low + high) / 2;
      double slope = 0;
      for (double value : excess) {
        slope += value / (1 + lambda * value);
      }
      if (slope > 0) {
        low = lambda;
      } else {
        high = lambda;
      }
    }
    double sum = 0;
    for (double value : excess) {
      sum += Math.log1p((low + high) / 2 * value);
    }
    return 2 * sum;
  }
}
