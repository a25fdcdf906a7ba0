package org.rputestbed.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rputestbed.folder.Axis;
import org.rputestbed.folder.Plan;
import org.rputestbed.input.BadInputException;
import org.rputestbed.result.RunSettings;
import org.rputestbed.run.Run;
import org.rputestbed.signal.SignalRequest;
import org.rputestbed.signal.Source;
import org.rputestbed.sweep.Agents;
import org.rputestbed.sweep.Grid;
import org.rputestbed.sweep.Grid.Place;
import org.rputestbed.sweep.PlannedRun;
import org.rputestbed.sweep.ValueList;
import picocli.CommandLine;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * The options of {@code run}, as {@code sweep} takes them. They are read as text and split into
 * values; each point then goes through {@link RunOptions}, so both commands accept the same.
 */
final class GridOptions {
  /** A fixed count gives each receiver of a point the very same signals, however slow it is. */
  private static final long DEFAULT_VECTORS = 1000L * SignalRequest.DEFAULT_BLOCK_LENGTH;

  private static final String STUDY_USERS = "2:64:x2";
  private static final String STUDY_RECEIVERS = "sdk-adaptive,vdk,gram-mmse,zf";

  private static final Map<String, String> OWN_HELP =
      Map.of(
          "--vectors",
              "Sample vectors in each run. Default: 168,000; with files, --rate or --replay, as in"
                  + " run.",
          "--duration", "Run each point for a time such as 5s instead.",
          "--warmup",
              "Traffic before each measurement. Default: auto, until the JIT has settled; or 0s"
                  + " with --samples.");

  /** Gives a command each option of {@link RunOptions}, as text. */
  static final class Declaration implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      for (OptionSpec option : runOptions()) {
        String help = OWN_HELP.get(option.longestName());
        command.addOption(
            OptionSpec.builder(option.names())
                .type(isFlag(option) ? boolean.class : String.class)
                .paramLabel(option.paramLabel() + (takesList(option) ? ",..." : ""))
                .description(help == null ? option.description() : new String[] {help})
                .build());
      }
      return command;
    }
  }

  private final Map<String, String> fixed = new LinkedHashMap<>();
  private final CommandSpec command;
  private final Grid grid;

  GridOptions(CommandSpec command, int repeats) {
    this.command = command;
    var axes = new ArrayList<Axis>();
    for (OptionSpec option : runOptions()) {
      OptionSpec given = command.commandLine().getParseResult().matchedOption(option.longestName());
      if (given != null) {
        Object value = given.getValue();
        take(option.longestName(), value.toString(), takesList(option), axes);
      }
    }
    if (axes.isEmpty()) {
      if (!fixed.containsKey("users") && !fixed.containsKey("channels")) {
        take("--users", STUDY_USERS, true, axes);
      }
      if (!fixed.containsKey("receiver")) {
        take("--receiver", STUDY_RECEIVERS, true, axes);
      }
    }
    if (!fixed.containsKey("samples")
        && !command.commandLine().getParseResult().hasMatchedOption("--warmup")) {
      // A fixed time would leave the first runs slower than the later ones, and bend the plots.
      fixed.put("warmup", "auto");
    }
    grid = new Grid(axes, repeats);
  }

  private void take(String option, String text, boolean list, List<Axis> axes) {
    List<String> values = list ? ValueList.parse(option, text) : List.of(text);
    if (values.size() > 1) {
      axes.add(new Axis(option.substring(2), values));
    } else {
      fixed.put(option.substring(2), values.get(0));
    }
  }

  private static List<OptionSpec> runOptions() {
    return CommandSpec.forAnnotatedObject(new RunOptions()).options();
  }

  private static boolean isFlag(OptionSpec option) {
    return option.arity().max() == 0;
  }

  private static boolean takesList(OptionSpec option) {
    Class<?> type = option.type();
    return option.longestName().equals("--receiver")
        || (!isFlag(option)
            && (type.isPrimitive() || type.isEnum() || Number.class.isAssignableFrom(type)));
  }

  /**
   * Every run, checked before any is done.
   *
   * @param skipped takes the reason for each run that is left out; null to refuse the grid instead
   */
  List<PlannedRun> runs(@Nullable Consumer<String> skipped) {
    var runs = new ArrayList<PlannedRun>();
    var reasons = new LinkedHashMap<Map<String, String>, String>();
    for (Place place : grid.places()) {
      RunOptions options = parse(place);
      try {
        runs.add(plannedRun(place, options));
      } catch (BadInputException e) {
        reasons.put(
            place.at(), (place.at().isEmpty() ? "" : "at " + place + ": ") + e.getMessage());
      }
    }
    if (runs.isEmpty() || (skipped == null && !reasons.isEmpty())) {
      throw new BadInputException(
          reasons.values().iterator().next()
              + (runs.isEmpty() ? "" : " (--skip-invalid leaves out such points)"));
    }
    if (skipped != null) {
      reasons.values().forEach(skipped);
    }
    return runs;
  }

  /** The plan of these runs: with the axes, the first run's settings decide all the others'. */
  Plan plan(List<PlannedRun> runs) {
    Map<String, String> terms = runs.get(0).terms();
    grid.axes().forEach(axis -> terms.remove(axis.name()));
    return new Plan(
        Plan.Kind.SWEEP,
        FolderOptions.commandText(command),
        grid.axes(),
        grid.repeats(),
        runs.size(),
        terms);
  }

  private RunOptions parse(Place place) {
    var values = new LinkedHashMap<>(fixed);
    values.putAll(place.at());
    var options = new RunOptions();
    try {
      Main.configure(new CommandLine(options))
          .parseArgs(
              values.entrySet().stream()
                  .map(value -> "--" + value.getKey() + "=" + value.getValue())
                  .toArray(String[]::new));
    } catch (ParameterException e) {
      throw new BadInputException(Misuse.explain(e, command), e);
    }
    return options;
  }

  private PlannedRun plannedRun(Place place, RunOptions options) {
    options.shiftSeed(place.repeat() - 1);
    try (Source source = options.openSource()) {
      RunSettings settings = options.settings(source);
      if (settings.forever()) {
        throw new BadInputException(
            "--duration forever would never reach the next point; give a time such as 5s");
      }
      boolean lengthOpen = settings.vectors() == null && settings.durationSeconds() == null;
      if (lengthOpen
          && settings.rate() == null
          && settings.replay() == 0
          && source.origin().isEmpty()) {
        settings = settings.toBuilder().vectors(DEFAULT_VECTORS).build();
      }
      Agents agents = options.lab().toAgents();
      Run.check(agents.lab(), settings, source);
      return new PlannedRun(place, agents, settings, options::openSource);
    }
  }
}
