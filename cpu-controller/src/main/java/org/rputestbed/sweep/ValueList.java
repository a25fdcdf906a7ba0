package org.rputestbed.sweep;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Pattern;
import org.rputestbed.input.BadInputException;

/** Reads the lists and ranges of a sweep: {@code 2,4,8}, {@code -10:10:2}, {@code 2:64:x2}. */
public final class ValueList {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");

  private ValueList() {}

  /** The values that {@code text} gives for {@code option}, in order, each in its plainest form. */
  public static List<String> parse(String option, String text) {
    var values = new LinkedHashSet<String>();
    for (String item : text.split(",", -1)) {
      if (item.isBlank()) {
        throw refusal(option, text, "has an empty item; write a list as 2,4,8, with no spaces");
      }
      for (String value : item.contains(":") ? range(option, item.strip()) : single(item.strip())) {
        if (!values.add(value)) {
          throw refusal(option, text, "has " + value + " twice; use --repeat to run a point again");
        }
      }
    }
    return List.copyOf(values);
  }

  private static List<String> single(String item) {
    return List.of(NUMBER.matcher(item).matches() ? plain(new BigDecimal(item)) : item);
  }

  /** Decimal arithmetic, so that 0.1:0.3:0.1 ends at 0.3. */
  private static List<String> range(String option, String item) {
    String[] parts = item.split(":", -1);
    String stepText = parts.length == 3 ? parts[2] : "1";
    boolean multiplies = stepText.startsWith("x");
    var numbers = List.of(parts[0], parts[1], multiplies ? stepText.substring(1) : stepText);
    if (parts.length > 3 || !numbers.stream().allMatch(NUMBER.asMatchPredicate())) {
      throw refusal(option, item, "is no range; write FIRST:LAST:STEP in numbers, as in -10:10:2");
    }
    var first = new BigDecimal(numbers.get(0));
    var last = new BigDecimal(numbers.get(1));
    var step = new BigDecimal(numbers.get(2));
    if (multiplies && (first.signum() <= 0 || step.compareTo(BigDecimal.ONE) <= 0)) {
      throw refusal(option, item, "must start above 0 and multiply by more than 1, as in 2:64:x2");
    }
    int direction = step.signum();
    if (direction == 0 || first.compareTo(last) == direction) {
      throw refusal(option, item, "never reaches its end; the order is FIRST:LAST:STEP");
    }
    var values = new ArrayList<String>();
    for (var value = first;
        value.compareTo(last) != direction;
        value = multiplies ? value.multiply(step, MathContext.DECIMAL64) : value.add(step)) {
      if (values.size() == Grid.MAX_RUNS) {
        throw refusal(option, item, "has over " + Grid.MAX_RUNS + " values; take a larger step");
      }
      values.add(plain(value));
    }
    if (values.size() == 1 && first.compareTo(last) != 0) {
      // Most likely MATLAB's first:step:last, which would quietly give one point.
      throw refusal(option, item, "steps past its end at once; the order is FIRST:LAST:STEP");
    }
    return values;
  }

  private static String plain(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }

  private static BadInputException refusal(String option, String text, String problem) {
    return new BadInputException(option + " " + text + " " + problem);
  }
}
