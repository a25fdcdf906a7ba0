package org.rputestbed.array;

import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds.
 *
 * @param fileFormat the kind of file, in words
 */
public record Contents(String file, String fileFormat, List<Entry> variables) {
  /**
   * One variable.
   *
   * @param meanPower the mean squared magnitude of its finite numbers, or null if it has none
   * @param notFinite how many of its numbers are NaN or infinite
   */
  public record Entry(
      String name,
      List<Long> shape,
      String type,
      @Nullable Double meanPower,
      long notFinite,
      List<String> warnings) {}

  /** Reads all of a file, or the one variable named. */
  public static Contents of(ArrayName name, int maxExpandedMib) {
    try (ArrayFile file = ArrayFile.open(name.file(), maxExpandedMib)) {
      List<Variable> variables =
          name.variable() == null ? file.variables() : List.of(file.find(name.variable()));
      return new Contents(
          name.file().toString(),
          file.format(),
          variables.stream().map(variable -> entry(file, variable)).toList());
    }
  }

  private static Entry entry(ArrayFile file, Variable variable) {
    List<Long> shape = LongStream.of(variable.shape()).boxed().toList();
    if (!variable.numeric()) {
      return new Entry(variable.name(), shape, variable.type(), null, 0, List.of());
    }
    NumericArray.Power power = file.read(variable).power();
    return new Entry(
        variable.name(),
        shape,
        variable.type(),
        Double.isNaN(power.mean()) ? null : power.mean(),
        power.notFinite(),
        file.warnings(variable));
  }
}
