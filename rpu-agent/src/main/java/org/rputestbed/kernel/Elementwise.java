package org.rputestbed.kernel;

import java.util.Arrays;
import org.rputestbed.planes.Planes;

/** The plain form of the {@link Kernel}'s operations that take one value at a time. */
final class Elementwise {
  private Elementwise() {}

  static void mixRows(double[] inFactors, Planes in, double[] outFactors, Planes out) {
    requireSameShape(in, out);
    for (int row = 0; row < out.rows(); row++) {
      float a = (float) inFactors[row];
      float b = (float) outFactors[row];
      mix(a, in.re(row), b, out.re(row), out.columns());
      mix(a, in.im(row), b, out.im(row), out.columns());
    }
  }

  private static void mix(float a, float[] in, float b, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a * in[i] + b * out[i];
    }
  }

  static void mixColumns(float[] inFactors, Planes in, float[] outFactors, Planes out) {
    requireSameShape(in, out);
    for (int row = 0; row < out.rows(); row++) {
      mix(inFactors, in.re(row), outFactors, out.re(row), out.columns());
      mix(inFactors, in.im(row), outFactors, out.im(row), out.columns());
    }
  }

  private static void mix(float[] a, float[] in, float[] b, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * in[i] + b[i] * out[i];
    }
  }

  static void dotColumns(Planes first, Planes second, float[] out) {
    requireSameShape(first, second);
    int count = first.columns();
    Arrays.fill(out, 0, count, 0);
    for (int row = 0; row < first.rows(); row++) {
      float[] a = first.re(row);
      float[] b = first.im(row);
      float[] c = second.re(row);
      float[] d = second.im(row);
      for (int i = 0; i < count; i++) {
        out[i] += a[i] * c[i] + b[i] * d[i];
      }
    }
  }

  static void softSymbols(int levels, float step, double[] variances, Planes in, Planes out) {
    requireSameShape(in, out);
    for (int row = 0; row < out.rows(); row++) {
      SoftSlicer slicer = SoftSlicer.of(levels, step, variances[row]);
      for (int i = 0; i < out.columns(); i++) {
        out.re(row)[i] = slicer.mean(in.re(row)[i]);
        out.im(row)[i] = slicer.mean(in.im(row)[i]);
      }
    }
  }

  static void requireSameShape(Planes first, Planes second) {
    if (first.rows() != second.rows() || first.columns() != second.columns()) {
      throw new IllegalArgumentException(
          "a matrix of %d x %d does not fit one of %d x %d"
              .formatted(first.rows(), first.columns(), second.rows(), second.columns()));
    }
  }
}
