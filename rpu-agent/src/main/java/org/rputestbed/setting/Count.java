package org.rputestbed.setting;

import java.util.Optional;

/** A whole number from {@code min} to {@code max}. */
record Count(int min, int max) implements Kind<Integer> {
  @Override
  public Optional<Integer> parse(String text) {
    return Optional.of(text)
        .filter(digits -> digits.matches("[-+]?\\d{1,9}"))
        .map(Integer::valueOf)
        .filter(value -> value >= min && value <= max);
  }

  @Override
  public String format(Integer value) {
    return value.toString();
  }

  @Override
  public Object recorded(Integer value) {
    return value;
  }

  @Override
  public String placeholder() {
    return "N";
  }

  @Override
  public String advice() {
    return "give a whole number from " + min + " to " + max;
  }
}
