package org.rputestbed.cli;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a time such as 500ms, 30s, 10m or 2h. A bare number is seconds, and "forever" infinite. */
final class SecondsConverter implements ITypeConverter<Double> {
  private static final Pattern TIME =
      Pattern.compile("([0-9]+\\.?[0-9]*|\\.[0-9]+) ?(ms|s|m|min|h|)");
  private static final Map<String, Double> UNITS =
      Map.of("ms", 1e-3, "m", 60.0, "min", 60.0, "h", 3600.0);

  @Override
  public Double convert(String text) {
    String time = text.strip().toLowerCase(Locale.ROOT);
    if (time.equals("forever")) {
      return Double.POSITIVE_INFINITY;
    }
    Matcher parts = TIME.matcher(time);
    if (!parts.matches()) {
      throw new TypeConversionException("'" + text + "' is not a time such as 500ms, 30s or 10m");
    }
    return Double.parseDouble(parts.group(1)) * UNITS.getOrDefault(parts.group(2), 1.0);
  }
}
