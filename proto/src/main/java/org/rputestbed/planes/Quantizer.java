package org.rputestbed.planes;

import org.rputestbed.api.Internal;

/**
 * Turns a row of {@link Planes} into signed mantissas of 2 to 16 bits, and back. Mantissas come two
 * to a long, the earlier in the low bits. Every quantizer gives the same bits.
 *
 * <p>{@code pairs} has room for the padded row. What the row's padding holds does not matter.
 */
@Internal
public interface Quantizer {
  /** The definition, which runs anywhere. */
  Quantizer PLAIN = new PlainQuantizer();

  /** A mantissa is ⌊x + BIAS⌋ − 2¹⁵, with that sum rounded to float32. */
  float BIAS = (1 << 15) + 0.5f;

  /** The largest magnitude in a row, or NaN if it has one. */
  float peak(float[] values, int count);

  /**
   * Rounds each value times {@code scale}, and fills the last four mantissas up with zeros. Only
   * {@link #PLAIN} takes a product that is NaN or beyond 2¹⁵.
   */
  void round(float[] values, int count, float scale, int bits, long[] pairs);

  /** Sets each value to its mantissa times {@code step}. Bits above a pair are passed over. */
  void restore(long[] pairs, int count, float step, int bits, float[] values);
}
