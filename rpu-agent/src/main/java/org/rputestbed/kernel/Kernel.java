package org.rputestbed.kernel;

import org.rputestbed.planes.Planes;

/**
 * The operations that receivers stream their samples through. The caller owns every buffer. A NaN
 * or infinity spoils the column that it is in, and no other.
 */
public interface Kernel {
  /** Which kernel this is and, where there was a choice, why. */
  String description();

  /** Sets {@code out} to {@code weights} times {@code in}. The two must not share storage. */
  void multiply(Weights weights, Planes in, Planes out);

  /** Adds {@code weights} times {@code in} to {@code out}. The two must not share storage. */
  void multiplyAdd(Weights weights, Planes in, Planes out);

  /**
   * One Kaczmarz step for each row m of the channel: s = gains[m]·(samples[m] − hₘᵀx), then x +=
   * hₘ*·s.
   *
   * @param channel antennas by users
   * @param backwards whether to start at the last antenna
   * @param samples antennas by vectors
   * @param estimate x, users by vectors; changed in place
   * @param steps receives each s, antennas by vectors; may be {@code samples} itself
   */
  void sweep(
      Planes channel,
      float[] gains,
      boolean backwards,
      Planes samples,
      Planes estimate,
      Planes steps);

  /**
   * Sets each row k of {@code out} to inFactors[k]·in + outFactors[k]·out. The factors are rounded
   * to float32. The two matrices may be the same.
   */
  default void mixRows(double[] inFactors, Planes in, double[] outFactors, Planes out) {
    Elementwise.mixRows(inFactors, in, outFactors, out);
  }

  /**
   * Sets each column v of {@code out} to inFactors[v]·in + outFactors[v]·out. The factors' arrays
   * have at least the {@link Planes#padded} length, with finite values in the padding.
   */
  default void mixColumns(float[] inFactors, Planes in, float[] outFactors, Planes out) {
    Elementwise.mixColumns(inFactors, in, outFactors, out);
  }

  /**
   * Sets out[v] to the real part of the inner product of the two matrices' columns v. {@code out}
   * has at least the {@link Planes#padded} length.
   */
  default void dotColumns(Planes first, Planes second, float[] out) {
    Elementwise.dotColumns(first, second, out);
  }

  /**
   * Sets {@code out} to E[x | r] for each r = x + CN(0, w) of {@code in}, where x is any point of a
   * square QAM constellation with equal chance. The two matrices may be the same. An infinite r
   * gives the outermost level.
   *
   * @param levels on each axis: an even number
   * @param step the distance between two levels
   * @param variances w for each row; 0 gives the nearest point
   */
  default void softSymbols(int levels, float step, double[] variances, Planes in, Planes out) {
    Elementwise.softSymbols(levels, step, variances, in, out);
  }
}
