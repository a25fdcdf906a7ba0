package org.rputestbed.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BerTallyTest {
  @Test
  void theIntervalCoversTheTruthWhenErrorsClusterInBlocks() {
    SplittableRandom random = new SplittableRandom(1);
    int covered = 0;
    for (int trial = 0; trial < 400; trial++) {
      BerTally tally = new BerTally();
      for (int block = 0; block < 100; block++) {
        // A mean of 50 errors, with seven times the spread that independent bits would have.
        tally.add(block, 100, 10_000, Math.round(50 * random.nextExponential()));
      }
      covered += tally.interval().low() <= 0.005 && 0.005 <= tally.interval().high() ? 1 : 0;
    }
    assertThat(covered).isBetween(368, 392);
  }

  @Test
  void theBatchesOfABlockAreOneSample() {
    BerTally whole = new BerTally();
    BerTally split = new BerTally();
    for (int block = 0; block < 10; block++) {
      whole.add(block, 20, 2000, 30L * block);
      split.add(block, 10, 1000, 10L * block);
      split.add(block, 10, 1000, 20L * block);
    }
    assertThat(split.interval()).isEqualTo(whole.interval());
  }

  @Test
  void noErrorsGiveAnUpperBoundAndNoBitsGiveNothing() {
    BerTally tally = new BerTally();
    assertThat(tally.ber()).isNull();
    assertThat(tally.interval()).isNull();
    tally.add(0, 1000, 64_000, 0);
    assertThat(tally.interval().low()).isZero();
    assertThat(tally.interval().high()).isCloseTo(1 - Math.pow(0.025, 1e-3), within(1e-8));
  }
}
