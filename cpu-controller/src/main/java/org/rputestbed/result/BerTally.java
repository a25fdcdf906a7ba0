package org.rputestbed.result;

import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Counts bit errors block by block, for a BER with an honest interval.
 *
 * <p>Errors cluster: a bad channel spoils many bits of its block. So the blocks are the samples.
 * Their spread gives an effective number of independent bits, for which the interval is
 * Clopper-Pearson's (Korn and Graubard's method for clustered proportions).
 */
public final class BerTally {
  private static final double TAIL = 0.025;
  private static final double NORMAL_QUANTILE = 1.959964;

  private long block = -1;
  private long blocks;
  private long vectors;
  private long bits;
  private long errors;
  private long blockBits;
  private long blockErrors;
  private double sumErrorsSquared;
  private double sumErrorsTimesBits;
  private double sumBitsSquared;

  /** Counts some vectors of a block. A block's parts must come one after another. */
  public void add(long blockIndex, int moreVectors, long moreBits, long moreErrors) {
    if (blockIndex != block) {
      block = blockIndex;
      blocks++;
      blockBits = 0;
      blockErrors = 0;
    }
    addBlockToSums(-1);
    blockBits += moreBits;
    blockErrors += moreErrors;
    addBlockToSums(1);
    vectors += moreVectors;
    bits += moreBits;
    errors += moreErrors;
  }

  private void addBlockToSums(double sign) {
    sumErrorsSquared += sign * blockErrors * blockErrors;
    sumErrorsTimesBits += sign * blockErrors * blockBits;
    sumBitsSquared += sign * blockBits * blockBits;
  }

  public long bits() {
    return bits;
  }

  public long errors() {
    return errors;
  }

  /** Null if no bit was counted. */
  public @Nullable Double ber() {
    return bits == 0 ? null : (double) errors / bits;
  }

  /** The 95% interval, or null if no bit was counted. */
  public RunResult.@Nullable Interval interval() {
    if (bits == 0) {
      return null;
    }
    double ber = (double) errors / bits;
    double trials = effectiveBits(ber);
    double wrong = ber * trials;
    double low =
        errors == 0
            ? 0
            : BetaDistribution.of(wrong, trials - wrong + 1).inverseCumulativeProbability(TAIL);
    double high =
        errors == bits
            ? 1
            : BetaDistribution.of(wrong + 1, trials - wrong).inverseSurvivalProbability(TAIL);
    return new RunResult.Interval(low, high);
  }

  private double effectiveBits(double ber) {
    if (errors == 0 || errors == bits || blocks == 1) {
      // There is no spread to go by. The bits of one vector are taken to fail together.
      return (double) vectors;
    }
    double spread = sumErrorsSquared - 2 * ber * sumErrorsTimesBits + ber * ber * sumBitsSquared;
    double variance = spread * blocks / (blocks - 1) / bits / bits;
    double independent =
        Math.min((double) bits, ber * (1 - ber) / Math.max(variance, Double.MIN_NORMAL));
    double fewBlocks =
        NORMAL_QUANTILE / TDistribution.of(blocks - 1.0).inverseSurvivalProbability(TAIL);
    return independent * fewBlocks * fewBlocks;
  }
}
