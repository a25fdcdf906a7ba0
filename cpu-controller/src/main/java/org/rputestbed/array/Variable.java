package org.rputestbed.array;

import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import org.rputestbed.text.Words;

/** One named thing in a file. {@link ArrayFile#read} gives its numbers. */
public final class Variable {
  /** Makes the numbers ready, which may mean expanding them. */
  interface Loader {
    NumericArray load() throws IOException;
  }

  private final String name;
  private final long[] shape;
  private final String type;
  private final boolean numeric;
  final Loader loader;

  /** Each continues a sentence that starts with the variable's name. */
  final List<String> warnings;

  private Variable(
      String name,
      long[] shape,
      String type,
      boolean numeric,
      Loader loader,
      List<String> warnings) {
    this.warnings = List.copyOf(warnings);
    this.name = name;
    this.shape = shape.clone();
    this.type = type;
    this.numeric = numeric;
    this.loader = loader;
  }

  static Variable numeric(String name, long[] shape, String type, Loader loader) {
    return new Variable(name, shape, type, true, loader, List.of());
  }

  /** Something that is listed but cannot be read as numbers; {@code mend} says what to do. */
  static Variable other(String name, long[] shape, String type, String mend) {
    return new Variable(
        name,
        shape,
        type,
        false,
        () -> {
          throw new FormatException("holds " + type + ", not an array of numbers; " + mend);
        },
        List.of());
  }

  Variable withWarnings(List<String> newWarnings) {
    return new Variable(name, shape, type, numeric, loader, newWarnings);
  }

  /** The name with the structs or groups around it, or "" in a file that holds one bare array. */
  public String name() {
    return name;
  }

  public long[] shape() {
    return shape.clone();
  }

  public String type() {
    return type;
  }

  boolean numeric() {
    return numeric;
  }

  boolean hasSeveralNumbers() {
    return numeric
        && LongStream.of(shape).allMatch(n -> n > 0)
        && LongStream.of(shape).anyMatch(n -> n > 1);
  }

  /** The name and the shape. */
  @Override
  public String toString() {
    return (Words.oneLine(name) + " " + NumericArray.tuple(shape)).strip();
  }
}
