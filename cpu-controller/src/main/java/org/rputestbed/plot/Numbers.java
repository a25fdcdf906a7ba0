package org.rputestbed.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as a reader wants them, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** Three significant digits, but every digit before the point: 0.0412, 8.00, 1,414. */
  public static String rounded(double value) {
    if (value == 0 || !Double.isFinite(value)) {
      return value == 0 ? "0" : Double.toString(value);
    }
    var digits = new BigDecimal(value).round(new MathContext(3));
    int decimals = Math.max(0, 3 - digits.precision() + digits.scale());
    return grouped(new BigDecimal(value).setScale(decimals, RoundingMode.HALF_UP));
  }

  /** The value with no digit to spare: 0.5, 16, 20,000. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    return grouped(new BigDecimal(value).round(new MathContext(15)).stripTrailingZeros());
  }

  /** As in 6.41e-4. */
  public static String scientific(double value) {
    return value == 0
        ? "0"
        : String.format(Locale.ROOT, "%.2e", value).replaceFirst("e\\+?(-?)0?", "e$1");
  }

  private static String grouped(BigDecimal value) {
    return String.format(Locale.ROOT, "%,." + Math.max(0, value.scale()) + "f", value)
        .replace('-', '−');
  }
}
