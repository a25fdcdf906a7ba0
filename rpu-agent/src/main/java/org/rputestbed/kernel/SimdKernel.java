package org.rputestbed.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.rputestbed.planes.Planes;

/**
 * The kernel on the Vector API, with one sample vector in each lane. {@link KernelChoice} loads it
 * by name, so that nothing else needs the incubator module.
 *
 * <p>Vectors stay in registers only while they do not cross a call that the JIT leaves uninlined.
 * That is why the loops below are written out and not built from helpers.
 */
final class SimdKernel implements Kernel {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > Planes.PADDING
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  SimdKernel() {
    if (LANES < 4) {
      throw new UnsupportedOperationException(
          "SIMD registers of only " + SPECIES.vectorBitSize() + " bits");
    }
  }

  @Override
  public String description() {
    return "simd (" + SPECIES.vectorBitSize() + " bits)";
  }

  @Override
  public void multiply(Weights weights, Planes in, Planes out) {
    out.clear();
    multiplyAdd(weights, in, out);
  }

  @Override
  public void multiplyAdd(Weights weights, Planes in, Planes out) {
    weights.requireFit(in, out);
    float[] sums = new float[Weights.STEP * LANES];
    for (int column = 0; column < out.columns(); column += LANES) {
      for (int row = 0; row < out.rows(); row += Weights.TILE) {
        tile(weights.tileAt(row), in, column, sums);
        for (int r = 0; r < Math.min(Weights.TILE, out.rows() - row); r++) {
          addProduct(sums, 3 * r * LANES, out.re(row + r), out.im(row + r), column);
        }
      }
    }
  }

  /**
   * Four rows of the product for one register of vectors, with three real multiplications for each
   * complex one: p = Σ ac, q = Σ bd and s = Σ (a + b)(c + d) give (p − q) + i(s − p − q).
   */
  private static void tile(float[] w, Planes in, int column, float[] sums) {
    FloatVector p0 = FloatVector.zero(SPECIES);
    FloatVector p1 = p0;
    FloatVector p2 = p0;
    FloatVector p3 = p0;
    FloatVector q0 = p0;
    FloatVector q1 = p0;
    FloatVector q2 = p0;
    FloatVector q3 = p0;
    FloatVector s0 = p0;
    FloatVector s1 = p0;
    FloatVector s2 = p0;
    FloatVector s3 = p0;
    for (int j = 0; j < in.rows(); j++) {
      int at = j * Weights.STEP;
      FloatVector re = FloatVector.fromArray(SPECIES, in.re(j), column);
      FloatVector im = FloatVector.fromArray(SPECIES, in.im(j), column);
      p0 = re.fma(FloatVector.broadcast(SPECIES, w[at]), p0);
      p1 = re.fma(FloatVector.broadcast(SPECIES, w[at + 1]), p1);
      p2 = re.fma(FloatVector.broadcast(SPECIES, w[at + 2]), p2);
      p3 = re.fma(FloatVector.broadcast(SPECIES, w[at + 3]), p3);
      q0 = im.fma(FloatVector.broadcast(SPECIES, w[at + 4]), q0);
      q1 = im.fma(FloatVector.broadcast(SPECIES, w[at + 5]), q1);
      q2 = im.fma(FloatVector.broadcast(SPECIES, w[at + 6]), q2);
      q3 = im.fma(FloatVector.broadcast(SPECIES, w[at + 7]), q3);
      FloatVector sum = re.add(im);
      s0 = sum.fma(FloatVector.broadcast(SPECIES, w[at + 8]), s0);
      s1 = sum.fma(FloatVector.broadcast(SPECIES, w[at + 9]), s1);
      s2 = sum.fma(FloatVector.broadcast(SPECIES, w[at + 10]), s2);
      s3 = sum.fma(FloatVector.broadcast(SPECIES, w[at + 11]), s3);
    }
    p0.intoArray(sums, 0);
    q0.intoArray(sums, LANES);
    s0.intoArray(sums, 2 * LANES);
    p1.intoArray(sums, 3 * LANES);
    q1.intoArray(sums, 4 * LANES);
    s1.intoArray(sums, 5 * LANES);
    p2.intoArray(sums, 6 * LANES);
    q2.intoArray(sums, 7 * LANES);
    s2.intoArray(sums, 8 * LANES);
    p3.intoArray(sums, 9 * LANES);
    q3.intoArray(sums, 10 * LANES);
    s3.intoArray(sums, 11 * LANES);
  }

  private static void addProduct(float[] sums, int at, float[] re, float[] im, int column) {
    FloatVector p = FloatVector.fromArray(SPECIES, sums, at);
    FloatVector q = FloatVector.fromArray(SPECIES, sums, at + LANES);
    FloatVector s = FloatVector.fromArray(SPECIES, sums, at + 2 * LANES);
    p.sub(q).add(FloatVector.fromArray(SPECIES, re, column)).intoArray(re, column);
    s.sub(p).sub(q).add(FloatVector.fromArray(SPECIES, im, column)).intoArray(im, column);
  }

  @Override
  public void sweep(
      Planes channel,
      float[] gains,
      boolean backwards,
      Planes samples,
      Planes estimate,
      Planes steps) {
    int antennas = channel.rows();
    for (int column = 0; column < estimate.columns(); column += LANES) {
      for (int turn = 0; turn < antennas; turn++) {
        int m = backwards ? antennas - 1 - turn : turn;
        step(channel, m, gains[m], samples, estimate, steps, column);
      }
    }
  }

  private static void step(
      Planes channel, int m, float gain, Planes samples, Planes x, Planes steps, int column) {
    float[] hRe = channel.re(m);
    float[] hIm = channel.im(m);
    FloatVector rr = FloatVector.zero(SPECIES);
    FloatVector ii = rr;
    FloatVector ri = rr;
    FloatVector ir = rr;
    for (int k = 0; k < x.rows(); k++) {
      FloatVector re = FloatVector.fromArray(SPECIES, x.re(k), column);
      FloatVector im = FloatVector.fromArray(SPECIES, x.im(k), column);
      FloatVector a = FloatVector.broadcast(SPECIES, hRe[k]);
      FloatVector b = FloatVector.broadcast(SPECIES, hIm[k]);
      rr = a.fma(re, rr);
      ii = b.fma(im, ii);
      ri = a.fma(im, ri);
      ir = b.fma(re, ir);
    }
    FloatVector scale = FloatVector.broadcast(SPECIES, gain);
    FloatVector sRe =
        FloatVector.fromArray(SPECIES, samples.re(m), column).sub(rr).add(ii).mul(scale);
    FloatVector sIm =
        FloatVector.fromArray(SPECIES, samples.im(m), column).sub(ri).sub(ir).mul(scale);
    sRe.intoArray(steps.re(m), column);
    sIm.intoArray(steps.im(m), column);
    FloatVector minusRe = sRe.neg();
    for (int k = 0; k < x.rows(); k++) {
      float[] re = x.re(k);
      float[] im = x.im(k);
      FloatVector a = FloatVector.broadcast(SPECIES, hRe[k]);
      FloatVector b = FloatVector.broadcast(SPECIES, hIm[k]);
      a.fma(sRe, b.fma(sIm, FloatVector.fromArray(SPECIES, re, column))).intoArray(re, column);
      a.fma(sIm, b.fma(minusRe, FloatVector.fromArray(SPECIES, im, column))).intoArray(im, column);
    }
  }
}
