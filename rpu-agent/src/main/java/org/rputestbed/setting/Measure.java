package org.rputestbed.setting;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A real number from {@code min} to {@code max}, which may be written with a multiple of its unit.
 *
 * @param multiples from the smallest up; a bare number is in the unit itself
 */
record Measure(
    String placeholder,
    String unit,
    String keySuffix,
    double min,
    double max,
    List<Multiple> multiples)
    implements Kind<Double> {

  /** 10 to the {@code power}, as an option spells it and as a person reads it. */
  record Multiple(int power, String suffix, String symbol) {}

  private static final Pattern NUMBER =
      Pattern.compile("([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d{1,3})?) ?(.*)");

  /** A number in a unit such as dB, which has no multiples. */
  static Measure in(String unit, String placeholder, double min, double max) {
    return new Measure(placeholder, unit, "", min, max, List.of(new Multiple(0, "", unit)));
  }

  static Measure seconds(double min, double max) {
    var multiples =
        List.of(
            new Multiple(-6, "us", "us"), new Multiple(-3, "ms", "ms"), new Multiple(0, "s", "s"));
    return new Measure("TIME", "s", "_seconds", min, max, multiples);
  }

  static Measure bitsPerSecond(double min, double max) {
    var multiples =
        List.of(
            new Multiple(3, "k", "kb/s"),
            new Multiple(6, "M", "Mb/s"),
            new Multiple(9, "G", "Gb/s"));
    return new Measure("RATE", "b/s", "_bits_per_second", min, max, multiples);
  }

  @Override
  public Optional<Double> parse(String text) {
    Matcher parts = NUMBER.matcher(text.replace('µ', 'u').replace('μ', 'u'));
    if (!parts.matches()) {
      return Optional.empty();
    }
    // The symbols are not read, since the case is gone, and with it the difference of MB and Mb.
    String suffix = parts.group(2);
    return Stream.concat(Stream.of(new Multiple(0, "", "")), multiples.stream())
        .filter(multiple -> multiple.suffix().equalsIgnoreCase(suffix))
        .map(multiple -> new BigDecimal(parts.group(1)).scaleByPowerOfTen(multiple.power()))
        .map(BigDecimal::doubleValue)
        .filter(value -> value >= min && value <= max)
        .findFirst();
  }

  @Override
  public String format(Double value) {
    Multiple multiple = multipleFor(value);
    return digits(value, multiple) + multiple.suffix();
  }

  @Override
  public String phrase(Double value) {
    Multiple multiple = multipleFor(value);
    return (digits(value, multiple) + " " + multiple.symbol()).strip();
  }

  private Multiple multipleFor(double value) {
    return multiples.stream()
        .filter(multiple -> Math.abs(value) >= Math.pow(10, multiple.power()))
        .reduce(multiples.get(0), (smaller, larger) -> larger);
  }

  private static String digits(double value, Multiple multiple) {
    return BigDecimal.valueOf(value)
        .scaleByPowerOfTen(-multiple.power())
        .stripTrailingZeros()
        .toPlainString();
  }

  @Override
  public Object recorded(Double value) {
    return value;
  }

  @Override
  public String advice() {
    return "give a value from " + format(min) + " to " + format(max);
  }
}
