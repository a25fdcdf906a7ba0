package org.rputestbed.plot;

import java.util.stream.DoubleStream;

/**
 * A value with the range drawn around it.
 *
 * @param upperBound whether all that is known is that the truth lies under {@code value}
 */
public record Reading(double value, double low, double high, boolean upperBound) {
  public static Reading of(double value) {
    return new Reading(value, value, value, false);
  }

  public static Reading between(double value, double low, double high) {
    return new Reading(value, low, high, false);
  }

  public static Reading below(double bound) {
    return new Reading(bound, bound, bound, true);
  }

  /** What an axis must hold. A range that reaches far down is cut off, not given all the room. */
  DoubleStream extent() {
    return DoubleStream.of(upperBound ? value / 2 : Math.max(low, value / 10), value, high);
  }
}
