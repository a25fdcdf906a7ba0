package org.rputestbed.kernel;

import org.rputestbed.planes.Planes;

/**
 * The two operations that all receivers stream their samples through. The caller owns every buffer.
 * A NaN or infinity spoils the column that it is in, and no other.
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
}
