package org.rputestbed.array;

import java.util.ArrayList;
import java.util.List;

/** The variables found so far in a file of nested containers, within bounds. */
final class Listing {
  private static final int MAX_VARIABLES = 50_000;
  private static final int MAX_NAME_LENGTH = 512;
  private static final int MAX_MEMBERS = 1000;
  private static final int MAX_DEPTH = 16;

  private final List<Variable> variables = new ArrayList<>();

  /** Whether a container is listed member by member, and not as one thing. */
  static boolean opens(long members, int depth) {
    return members > 0 && members <= MAX_MEMBERS && depth < MAX_DEPTH;
  }

  /** A MATLAB variable that is not an array of numbers, with the way to make it one. */
  static Variable matlabOther(String name, long[] shape, String matlabClass) {
    return switch (matlabClass) {
      case "char" -> Variable.other(name, shape, "text", "name another variable");
      case "logical" -> Variable.other(name, shape, "booleans", "in MATLAB, save double(x)");
      case "sparse" -> Variable.other(name, shape, "a sparse matrix", "in MATLAB, save full(x)");
      case "cell", "struct" ->
          Variable.other(
              name,
              shape,
              "a " + matlabClass + " array",
              "in MATLAB, join its members with cat and save that");
      default ->
          Variable.other(
              name,
              shape,
              "a MATLAB object",
              "in MATLAB, save its numbers alone, such as the coeff of a QuaDRiGa channel");
    };
  }

  void add(Variable variable) throws FormatException {
    if (variables.size() == MAX_VARIABLES || variable.name().length() > MAX_NAME_LENGTH) {
      throw new FormatException(
          "has more than "
              + MAX_VARIABLES
              + " variables, or a name of more than "
              + MAX_NAME_LENGTH
              + " characters; save the array that you need alone");
    }
    variables.add(variable);
  }

  List<Variable> variables() {
    return variables;
  }
}
