package org.rputestbed.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rputestbed.planes.Planes;

class KernelTest {
  private static final int[] AWKWARD = {1, 2, 3, 5, 15, 16, 17, 33, 41, 47};

  private static final int TRIALS = Integer.getInteger("rpu.trials", 150);

  private final Random random = new Random(1);

  private Planes random(int rows, int columns) {
    Planes planes = new Planes(rows, columns);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        planes.re(row)[column] = (float) random.nextGaussian();
        planes.im(row)[column] = (float) random.nextGaussian();
      }
    }
    return planes;
  }

  private static Planes copy(Planes planes) {
    Planes copy = new Planes(planes.rows(), planes.columns());
    copy.setRows(0, planes);
    return copy;
  }

  /** Compares the padding too, which has to stay 0. */
  private static void assertClose(Planes actual, Planes expected) {
    for (int row = 0; row < expected.rows(); row++) {
      assertThat(actual.re(row)).containsExactly(expected.re(row), within(1e-4f));
      assertThat(actual.im(row)).containsExactly(expected.im(row), within(1e-4f));
    }
  }

  private int awkward() {
    return AWKWARD[random.nextInt(AWKWARD.length)];
  }

  @Test
  void theDefaultIsSimdAndThePlainKernelSaysWhyItRuns() {
    assertThat(KernelChoice.AUTO.load().description()).startsWith("simd");
    assertThat(KernelChoice.PLAIN.load().description()).isEqualTo("plain (asked for)");
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "SIMD"})
  void productsAreRightAtAwkwardSizes(KernelChoice choice) {
    Kernel kernel = choice.load();
    for (int trial = 0; trial < TRIALS; trial++) {
      Planes matrix = random(awkward(), trial == 0 ? 0 : awkward());
      Planes in = random(matrix.columns(), trial % 10 == 0 ? 168 : awkward());
      Planes expected = new Planes(matrix.rows(), in.columns());
      for (int i = 0; i < expected.rows(); i++) {
        for (int v = 0; v < expected.columns(); v++) {
          for (int j = 0; j < in.rows(); j++) {
            expected.re(i)[v] +=
                (double) matrix.re(i)[j] * in.re(j)[v] - (double) matrix.im(i)[j] * in.im(j)[v];
            expected.im(i)[v] +=
                (double) matrix.re(i)[j] * in.im(j)[v] + (double) matrix.im(i)[j] * in.re(j)[v];
          }
        }
      }
      Planes out = random(expected.rows(), expected.columns());
      kernel.multiply(Weights.of(matrix, 1), in, out);
      assertClose(out, expected);
      kernel.multiplyAdd(Weights.of(matrix, -2), in, out);
      expected.add(-2, copy(expected));
      assertClose(out, expected);
    }
  }

  @Test
  void bothKernelsSweepAlikeAtAwkwardSizes() {
    Kernel plain = KernelChoice.PLAIN.load();
    Kernel simd = KernelChoice.SIMD.load();
    for (int trial = 0; trial < TRIALS; trial++) {
      Planes channel = random(awkward(), awkward() + 1);
      Planes samples = random(channel.rows(), awkward());
      float[] gains = new float[channel.rows()];
      for (int m = 0; m < gains.length; m++) {
        gains[m] = (float) (1 / (1 + channel.rowEnergy(m)));
      }
      Planes expected = random(channel.columns(), samples.columns());
      Planes actual = copy(expected);
      Planes steps = random(samples.rows(), samples.columns());
      plain.sweep(channel, gains, trial % 2 == 0, samples, expected, steps);
      simd.sweep(channel, gains, trial % 2 == 0, samples, actual, samples);
      assertClose(actual, expected);
      assertClose(samples, steps);
    }
  }
}
