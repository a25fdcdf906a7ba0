package org.rputestbed.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rputestbed.planes.Planes;
import org.rputestbed.signal.Modulation;

/** Both kernels against the definitions, in double precision. The padding has to stay 0. */
class ElementwiseTest {
  private static final int[] COLUMNS = {1, 3, 4, 5, 8, 9, 16, 17, 47};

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

  private interface Definition {
    double of(int row, int column, double first, double second);
  }

  private static Planes defined(Planes first, Planes second, Definition value) {
    Planes out = new Planes(first.rows(), first.columns());
    for (int k = 0; k < out.rows(); k++) {
      for (int v = 0; v < out.columns(); v++) {
        out.re(k)[v] = (float) value.of(k, v, first.re(k)[v], second.re(k)[v]);
        out.im(k)[v] = (float) value.of(k, v, first.im(k)[v], second.im(k)[v]);
      }
    }
    return out;
  }

  private static void assertClose(Planes actual, Planes expected) {
    for (int row = 0; row < expected.rows(); row++) {
      assertThat(actual.re(row)).containsExactly(expected.re(row), within(1e-5f));
      assertThat(actual.im(row)).containsExactly(expected.im(row), within(1e-5f));
      for (int v = expected.columns(); v < actual.re(row).length; v++) {
        assertThat(Math.abs(actual.re(row)[v]) + Math.abs(actual.im(row)[v])).isZero();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "SIMD"})
  void mixesAndInnerProductsAreRightAtAwkwardSizes(KernelChoice choice) {
    Kernel kernel = choice.load();
    for (int columns : COLUMNS) {
      Planes in = random(5, columns);
      Planes out = random(5, columns);
      double[] a = random.doubles(5, -2, 2).toArray();
      double[] b = random.doubles(5, -2, 2).toArray();
      Planes expected = defined(in, out, (k, v, x, y) -> a[k] * x + b[k] * y);
      kernel.mixRows(a, in, b, out);
      assertClose(out, expected);

      float[] c = random(1, columns).re(0);
      float[] d = random(1, columns).re(0);
      expected = defined(in, out, (k, v, x, y) -> c[v] * x + d[v] * y);
      kernel.mixColumns(c, in, d, out);
      assertClose(out, expected);

      Planes products = defined(in, out, (k, v, x, y) -> x * y);
      kernel.dotColumns(in, out, c);
      for (int v = 0; v < columns; v++) {
        double sum = 0;
        for (int k = 0; k < 5; k++) {
          sum += products.re(k)[v] + products.im(k)[v];
        }
        assertThat((double) c[v]).isCloseTo(sum, within(1e-5));
      }
    }
  }

  private static double posteriorMean(Modulation modulation, double r, double w) {
    double nearest = modulation.amplitude(modulation.nearestLevel((float) r));
    double total = 0;
    double moment = 0;
    for (int level = 0; level < modulation.levels(); level++) {
      double x = modulation.amplitude(level);
      double weight = Math.exp((x - nearest) * (2 * r - x - nearest) / w);
      total += weight;
      moment += weight * x;
    }
    return moment / total;
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "SIMD"})
  void softSymbolsAreThePosteriorMeansAtAnyNoise(KernelChoice choice) {
    Kernel kernel = choice.load();
    double[] variances = {1e-30, 1e-9, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 10, 1e4, 1e12};
    for (Modulation modulation : Modulation.values()) {
      for (int columns : COLUMNS) {
        Planes in = random(variances.length, columns);
        IntStream.range(0, in.rows())
            .forEach(k -> in.scaleRow(k, (float) Math.sqrt(0.5 + variances[k])));
        Planes expected =
            defined(in, in, (k, v, r, same) -> posteriorMean(modulation, r, variances[k]));
        kernel.softSymbols(modulation.levels(), 2 * modulation.halfStep(), variances, in, in);
        assertClose(in, expected);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "SIMD"})
  void softSymbolsOfTiesExtremesAndNaN(KernelChoice choice) {
    Planes values = new Planes(1, 7);
    float[] given = {0, 2, -2, 1e30f, Float.NEGATIVE_INFINITY, 0.1f, Float.NaN};
    System.arraycopy(given, 0, values.re(0), 0, given.length);
    choice.load().softSymbols(4, 2, new double[] {0}, values, values);
    assertThat(values.re(0)).startsWith(0, 2, -2, 3, -3, 1);
    assertThat(values.re(0)[6]).isNaN();
  }
}
