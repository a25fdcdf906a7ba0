package org.rputestbed.cli;

import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads vectors a second, or "max" as infinite. */
final class RateConverter implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    if (text.strip().equalsIgnoreCase("max")) {
      return Double.POSITIVE_INFINITY;
    }
    try {
      return Math.min(Double.MAX_VALUE, new BigDecimal(text.strip()).doubleValue());
    } catch (NumberFormatException e) {
      throw new TypeConversionException("'" + text + "' is neither a number such as 5e4 nor max");
    }
  }
}
