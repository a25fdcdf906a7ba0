package org.rputestbed.kernel;

/**
 * The mean of one axis of a QAM symbol, given that symbol in Gaussian noise.
 *
 * <p>Count in steps between levels, and let the value lie e from the nearest level. The level j
 * steps further has the relative weight exp(−g·(j² − 2ej)), with g = step² / w. Each weight is the
 * one before times a ratio that shrinks by exp(−2g), so each side takes one exponential however
 * many levels there are, and no weight exceeds 1.
 *
 * @param sharpness g
 * @param decay exp(−2g)
 * @param reach how many levels to either side have any weight
 */
record SoftSlicer(int levels, float step, float sharpness, float decay, int reach) {
  /** The exponential of less than this is lost beside 1 in float32. */
  static final float LEAST_EXPONENT = -17;

  /** Smaller weights count as 0, since subnormal numbers are slow. */
  static final float LEAST_WEIGHT = 1e-7f;

  static SoftSlicer of(int levels, float step, double variance) {
    double sharpness = Math.min(1e30, (double) step * step / variance);
    int reach = 1;
    while (reach < levels - 1 && sharpness * reach * (reach + 1) < -LEAST_EXPONENT) {
      reach++;
    }
    double decay = StrictMath.exp(Math.max(LEAST_EXPONENT, -2 * sharpness));
    return new SoftSlicer(levels, step, (float) sharpness, (float) decay, reach);
  }

  /** The outermost level, in steps from 0. */
  float edge() {
    return 0.5f * (levels - 1);
  }

  float mean(float value) {
    if (value == 0) {
      return 0; // The sums below give that only to within rounding.
    }
    float steps = value * (1 / step);
    float nearest = (float) Math.floor(Math.max(-edge(), Math.min(edge(), steps))) + 0.5f;
    float total = 1;
    float moment = 0;
    for (int side = -1; side <= 1; side += 2) {
      float ratio = exp(sharpness * (2 * side * (steps - nearest) - 1));
      float weight = ratio;
      float room = Math.min(reach, edge() - side * nearest);
      for (int j = 1; j <= room && weight >= LEAST_WEIGHT; j++) {
        total += weight;
        moment += side * j * weight;
        ratio *= decay;
        weight *= ratio;
      }
    }
    return (nearest + moment / total) * step;
  }

  /** For x ≤ 0, to within 2e-6: the series of exp(x/16), squared four times. */
  private static float exp(float x) {
    float t = Math.max(LEAST_EXPONENT, x) / 16;
    float power = 1 + t * (1 + t * (1 / 2f + t * (1 / 6f + t * (1 / 24f + t * (1 / 120f)))));
    power *= power;
    power *= power;
    power *= power;
    return power * power;
  }
}
