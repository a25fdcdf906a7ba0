package org.rputestbed.result;

import org.apache.commons.statistics.distribution.BetaDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Counts bit errors block by block, for a BER with an honest interval.
 *
 * <p>Errors cluster: a bad channel spoils many bits of its block. So the blocks are the samples,
 * for {@link BlockErrors}, and the upper bound allows for one more block as bad as the worst, since
 * a run tends to miss the rare ones. The interval is never narrower than independent bits would
 * make it, and never ends below that of a run without errors. An added error lowers none of these
 * bounds.
 */
public final class BerTally {
  private static final double TAIL = 0.025;

  /** With fewer errors than this, a BER is not known to a quarter of its value. */
  private static final int ENOUGH_ERRORS = 50;

  private final BlockErrors spread = new BlockErrors();
  private long block = -1;
  private long vectors;
  private long bits;
  private long errors;
  private long blockErrors;
  private long mostInABlock;
  private double sumErrorsSquared;

  /** Counts some vectors of a block. A block's parts must come one after another. */
  public void add(long blockIndex, int moreVectors, long moreBits, long moreErrors) {
    if (blockIndex != block) {
      block = blockIndex;
      blockErrors = 0;
      spread.nextBlock();
    }
    spread.add(moreBits, moreErrors);
    sumErrorsSquared += (2.0 * blockErrors + moreErrors) * moreErrors;
    blockErrors += moreErrors;
    mostInABlock = Math.max(mostInABlock, blockErrors);
    vectors += moreVectors;
    bits += moreBits;
    errors += moreErrors;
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

  /**
   * Whether the errors are too few, or sit in too few blocks, for the interval to be trusted.
   * Blocks count by their share of the errors: (Σe)² / Σe².
   */
  public boolean isRough() {
    return bits > 0
        && (errors < ENOUGH_ERRORS
            || (double) errors * errors < BlockErrors.EFFECTIVE_BLOCKS * sumErrorsSquared);
  }

  /** The 95% interval, or null if no bit was counted. */
  public RunResult.@Nullable Interval interval() {
    if (bits == 0) {
      return null;
    }
    double ber = (double) errors / bits;
    // Where there is no spread to go by, the bits of one vector are taken to fail together.
    RunResult.Interval ofBlocks =
        spread.blocks() == 1
            ? clopperPearson(ber, vectors)
            : new RunResult.Interval(
                spread.bound(ber, 0, TAIL),
                Math.min(1, spread.bound(ber, 1, TAIL) + (double) mostInABlock / bits));
    RunResult.Interval ofBits = clopperPearson(ber, bits);
    return new RunResult.Interval(
        Math.min(ofBlocks.low(), ofBits.low()),
        Math.max(Math.max(ofBlocks.high(), ofBits.high()), clopperPearson(0, vectors).high()));
  }

  private static RunResult.Interval clopperPearson(double ber, long trials) {
    double wrong = ber * trials;
    return new RunResult.Interval(
        ber == 0
            ? 0
            : BetaDistribution.of(wrong, trials - wrong + 1).inverseCumulativeProbability(TAIL),
        ber == 1
            ? 1
            : BetaDistribution.of(wrong + 1, trials - wrong).inverseSurvivalProbability(TAIL));
  }
}
