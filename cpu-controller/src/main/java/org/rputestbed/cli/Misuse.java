package org.rputestbed.cli;

import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;
import org.rputestbed.input.BadInputException;
import org.rputestbed.text.Words;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says in one line what is wrong with a command line, and how to mend it. */
final class Misuse {
  private Misuse() {}

  /** {@code command} is the one whose help to point to. */
  static String explain(ParameterException e, CommandSpec command) {
    if (e.getCause() instanceof BadInputException cause) {
      return String.valueOf(cause.getMessage());
    }
    String help = "see " + command.qualifiedName() + " --help";
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      Collection<String> known =
          unmatched.isUnknownOption()
              ? command.optionsMap().keySet()
              : command.subcommands().keySet();
      String suggestion = Words.suggest(unmatched.getUnmatched().get(0).split("=", 2)[0], known);
      // A list of all options would not fit a line.
      return e.getMessage()
          + "; "
          + (suggestion.endsWith("?") || command.parent() == null ? suggestion : help);
    }
    if (e.getCause() instanceof TypeConversionException
        && e.getArgSpec() instanceof OptionSpec option
        && e.getValue() != null) {
      return wrongValue(option, e.getValue(), command).orElse(e.getMessage() + "; " + help);
    }
    return e.getMessage() + "; " + help;
  }

  /** Where picocli's own words are those of Java. */
  private static Optional<String> wrongValue(OptionSpec option, String value, CommandSpec command) {
    String given = option.longestName() + " is " + Words.quote(value) + "; ";
    if (command.name().equals("run") && value.matches(".+[,:].+")) {
      return Optional.of(
          given
              + "give one value, with a point for decimals, or use `cpu-controller sweep` for"
              + " several");
    }
    Class<?> type = option.type();
    if (type.isEnum()) {
      return Optional.of(
          given
              + "choose from "
              + Words.list(Stream.of(type.getEnumConstants()).map(Object::toString).toList()));
    }
    if (option.converters().length > 0) {
      return Optional.empty();
    }
    return Optional.of(
        given
            + (type == double.class || type == Double.class
                ? "give a number"
                : "give a whole number in its range"));
  }
}
