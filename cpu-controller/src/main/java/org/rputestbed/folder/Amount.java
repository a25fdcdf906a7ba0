package org.rputestbed.folder;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rputestbed.api.Internal;

/** Reads an option's value as a number, where it is one: 16, 1e5, 500us or 100M. */
@Internal
public final class Amount {
  private static final Map<String, String> FACTORS =
      Map.ofEntries(
          Map.entry("", "1"),
          Map.entry("us", "1e-6"),
          Map.entry("ms", "1e-3"),
          Map.entry("s", "1"),
          Map.entry("m", "60"),
          Map.entry("min", "60"),
          Map.entry("h", "3600"),
          Map.entry("k", "1e3"),
          Map.entry("K", "1e3"),
          Map.entry("M", "1e6"),
          Map.entry("G", "1e9"));

  private static final Pattern AMOUNT =
      Pattern.compile("([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,2})?) ?([a-zA-Z]*)");

  private Amount() {}

  /** In seconds for a time, and without its k, M or G. */
  public static Optional<BigDecimal> of(String text) {
    Matcher parts = AMOUNT.matcher(text.replace("_", ""));
    if (!parts.matches()) {
      return Optional.empty();
    }
    return Optional.ofNullable(FACTORS.get(parts.group(2)))
        .map(factor -> new BigDecimal(parts.group(1)).multiply(new BigDecimal(factor)))
        .map(BigDecimal::stripTrailingZeros);
  }

  /** Whether two spellings mean the same, as 1s and 1000ms do, or zf and ZF. */
  public static boolean same(String one, String other) {
    return of(one).isPresent() ? of(one).equals(of(other)) : one.equalsIgnoreCase(other);
  }
}
