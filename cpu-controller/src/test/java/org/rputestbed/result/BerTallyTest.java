package org.rputestbed.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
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

  @Test
  void anAddedErrorLowersNeitherBound() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 60; trial++) {
      long[] errors = new long[random.nextInt(1, 40)];
      // From none, or from so many everywhere that one clean block stands out.
      Arrays.fill(errors, trial % 2 * 100);
      errors[0] = 0;
      RunResult.Interval before = of(errors).interval();
      for (int added = 0; added < 12; added++) {
        errors[random.nextBoolean() ? 0 : random.nextInt(errors.length)]++;
        RunResult.Interval after = of(errors).interval();
        assertThat(after.high()).isGreaterThanOrEqualTo(before.high());
        assertThat(after.low()).isGreaterThanOrEqualTo(before.low());
        before = after;
      }
    }
  }

  @Test
  void errorsInOneBlockAreRoughAndTheirLowerBoundIsThatOfOneEvent() {
    long[] errors = new long[100];
    errors[7] = 10;
    BerTally tally = of(errors);
    assertThat(tally.isRough()).isTrue();
    assertThat(tally.interval().low() / tally.ber()).isBetween(0.025, 0.1);
    errors[7] = 5000;
    assertThat(of(errors).isRough()).isTrue();
  }

  private static BerTally of(long[] errors) {
    BerTally tally = new BerTally();
    for (int block = 0; block < errors.length; block++) {
      tally.add(block, 168, 168 * 64, errors[block]);
    }
    return tally;
  }

  /** Zero forcing at M = K = 4 with QPSK, where nearly all errors come from a few deep fades. */
  @Test
  void intervalsThatAreNotRoughCoverTheTruthInDeepFades() {
    SplittableRandom random = new SplittableRandom(3);
    long[] pool =
        LongStream.generate(() -> zeroForcingErrors(1000, random)).limit(100_000).toArray();
    double truth = LongStream.of(pool).average().orElseThrow() / (168 * 8);
    assertThat(truth).isCloseTo(0.5 * (1 - Math.sqrt(1000.0 / 1002)), withinPercentage(10));
    for (int blocks : new int[] {100, 1000, 5000, 10_000}) {
      int trusted = 0;
      int covered = 0;
      for (int trial = 0; trial < 1000 && trusted < 300; trial++) {
        BerTally tally = new BerTally();
        for (int block = 0; block < blocks; block++) {
          tally.add(block, 168, 168 * 8, pool[random.nextInt(pool.length)]);
        }
        if (!tally.isRough()) {
          RunResult.Interval interval = tally.interval();
          trusted++;
          covered += interval.low() <= truth && truth <= interval.high() ? 1 : 0;
        }
      }
      assertThat(trusted).isGreaterThanOrEqualTo(blocks <= 1000 ? 0 : 100);
      assertThat((double) covered)
          .as("of %d runs of %d blocks", trusted, blocks)
          .isGreaterThanOrEqualTo(0.9 * trusted);
    }
  }

  private static long zeroForcingErrors(double snr, SplittableRandom random) {
    ZMatrixRMaj inverse = new ZMatrixRMaj(4, 4);
    Arrays.setAll(inverse.data, i -> random.nextGaussian() * Math.sqrt(0.5));
    CommonOps_ZDRM.invert(inverse);
    long errors = 0;
    for (int user = 0; user < 4; user++) {
      double gain = Arrays.stream(inverse.data, 8 * user, 8 * user + 8).map(x -> x * x).sum();
      double distance = Math.sqrt(snr / gain);
      for (int bit = 0; bit < 2 * 168 && distance < 6; bit++) {
        errors += random.nextGaussian() > distance ? 1 : 0;
      }
    }
    return errors;
  }
}
