package org.rputestbed.planes;

/** A {@link Quantizer} that takes a pair at a time. */
final class PlainQuantizer implements Quantizer {
  @Override
  public float peak(float[] values, int count) {
    int peakBits = 0;
    for (int i = 0; i < count; i++) {
      // Without its sign, a float's bits sort as its magnitude does, with NaN on top.
      peakBits = Math.max(peakBits, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
    }
    return Float.intBitsToFloat(peakBits);
  }

  @Override
  public void round(float[] values, int count, float scale, int bits, long[] pairs) {
    pairs[((count - 1) / 2) | 1] = 0;
    for (int pair = 0; pair < count / 2; pair++) {
      pairs[pair] =
          mantissa(values[2 * pair] * scale, bits)
              | mantissa(values[2 * pair + 1] * scale, bits) << bits;
    }
    if (count % 2 == 1) {
      pairs[count / 2] = mantissa(values[count - 1] * scale, bits);
    }
  }

  private static long mantissa(float x, int bits) {
    int largest = (1 << (bits - 1)) - 1;
    return Math.max(-largest, Math.min(largest, (int) (x + BIAS) - (1 << 15))) & ((1 << bits) - 1);
  }

  @Override
  public void restore(long[] pairs, int count, float step, int bits, float[] values) {
    int spare = Integer.SIZE - bits;
    for (int pair = 0; pair < count / 2; pair++) {
      int both = (int) pairs[pair];
      values[2 * pair] = (both << spare >> spare) * step;
      values[2 * pair + 1] = (both << (spare - bits) >> spare) * step;
    }
    if (count % 2 == 1) {
      values[count - 1] = ((int) pairs[count / 2] << spare >> spare) * step;
    }
  }
}
