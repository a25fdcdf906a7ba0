package org.rputestbed.kernel;

import org.rputestbed.planes.Planes;

/**
 * The kernel that runs on any JVM. All its work is in one short loop that the JIT vectorizes where
 * it can. It has no fused multiply-add, so it gives the same bits on every machine.
 */
final class PlainKernel implements Kernel {
  private final String reason;

  PlainKernel(String reason) {
    this.reason = reason;
  }

  @Override
  public String description() {
    return "plain (" + reason + ")";
  }

  @Override
  public void multiply(Weights weights, Planes in, Planes out) {
    out.clear();
    multiplyAdd(weights, in, out);
  }

  @Override
  public void multiplyAdd(Weights weights, Planes in, Planes out) {
    weights.requireFit(in, out);
    for (int row = 0; row < out.rows(); row++) {
      for (int column = 0; column < in.rows(); column++) {
        addScaled(out, row, weights.re(row, column), weights.im(row, column), in, column);
      }
    }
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
    for (int turn = 0; turn < antennas; turn++) {
      int m = backwards ? antennas - 1 - turn : turn;
      float[] re = channel.re(m);
      float[] im = channel.im(m);
      System.arraycopy(samples.re(m), 0, steps.re(m), 0, estimate.columns());
      System.arraycopy(samples.im(m), 0, steps.im(m), 0, estimate.columns());
      for (int k = 0; k < estimate.rows(); k++) {
        addScaled(steps, m, -re[k], -im[k], estimate, k);
      }
      steps.scaleRow(m, gains[m]);
      for (int k = 0; k < estimate.rows(); k++) {
        addScaled(estimate, k, re[k], -im[k], steps, m);
      }
    }
  }

  /** Adds (re + i·im) times a row of {@code in} to a row of {@code out}. */
  private static void addScaled(Planes out, int outRow, float re, float im, Planes in, int inRow) {
    float[] outRe = out.re(outRow);
    float[] outIm = out.im(outRow);
    float[] inRe = in.re(inRow);
    float[] inIm = in.im(inRow);
    int count = out.columns();
    for (int i = 0; i < count; i++) {
      float a = inRe[i];
      float b = inIm[i];
      outRe[i] += re * a - im * b;
      outIm[i] += re * b + im * a;
    }
  }
}
