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
import org.rputestbed.sweep.Growth;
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
                .completionCandidates(option.completionCandidates())
                .description(help == null ? option.description() : new String[] {help})
                .build());
      }
      return command;
    }
  }

  private final Map<String, String> fixed = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final CommandSpec command;
  private final Grid grid;

  /**
   * Reads a command's options.
   *
   * @param stored the plan of the sweep that is to be grown, or null. What it sweeps and the
   *     command leaves out keeps its values.
   * @param orBandwidthStudy whether that is meant if nothing is swept
   */
  GridOptions(CommandSpec command, int repeats, @Nullable Plan stored, boolean orBandwidthStudy) {
    this.command = command;
    var values = new LinkedHashMap<String, List<String>>();
    given(command).forEach((name, text) -> values.put(name, valuesOf(name, text)));
    List<Axis> storedAxes = stored == null ? List.of() : stored.axes();
    for (Axis axis : storedAxes) {
      List<String> asked = values.getOrDefault(axis.name(), axis.values());
      values.put(axis.name(), asked.stream().map(axis::spellingOf).distinct().toList());
    }
    if (orBandwidthStudy
        && stored == null
        && values.values().stream().allMatch(list -> list.size() == 1)) {
      if (!values.containsKey("channels")) {
        values.putIfAbsent("users", valuesOf("users", STUDY_USERS));
      }
      values.putIfAbsent("receiver", valuesOf("receiver", STUDY_RECEIVERS));
    }
    var axes = new ArrayList<Axis>();
    values.forEach(
        (name, list) -> {
          if (list.size() > 1 || storedAxes.stream().anyMatch(axis -> axis.name().equals(name))) {
            axes.add(new Axis(name, list));
          } else {
            fixed.put(name, list.get(0));
          }
        });
    if (!values.containsKey("samples") && !values.containsKey("warmup")) {
      // A fixed time would leave the first runs slower than the later ones, and bend the plots.
      fixed.put("warmup", "auto");
    }
    grid = new Grid(axes, repeats);
  }

  /** The text of each option of {@code run} that a command was given, by its name. */
  static Map<String, String> given(CommandSpec command) {
    var texts = new LinkedHashMap<String, String>();
    for (OptionSpec option : runOptions()) {
      OptionSpec given = command.commandLine().getParseResult().matchedOption(option.longestName());
      if (given != null) {
        Object value = isFlag(option) ? given.getValue() : given.originalStringValues().get(0);
        texts.put(nameOf(option), value.toString());
      }
    }
    return texts;
  }

  private List<String> valuesOf(String name, String text) {
    if (!takesList(runOption(name))) {
      return List.of(text);
    }
    List<String> values = ValueList.parse("--" + name, text);
    warnings.addAll(ValueList.warnings("--" + name, text));
    return values;
  }

  /** About values that run, though perhaps not as they were meant. */
  List<String> warnings() {
    return warnings;
  }

  /** The options that give all of {@code plan}, which this grid is a part of. */
  Map<String, List<String>> optionsFor(Plan plan) {
    var options = new LinkedHashMap<String, List<String>>();
    plan.axes().forEach(axis -> options.put(axis.name(), axis.values()));
    fixed.forEach((name, value) -> options.putIfAbsent(name, List.of(value)));
    return options;
  }

  /** How these runs join a stored sweep. */
  Growth growth(Plan plan, List<PlannedRun> runs) {
    return new Growth(
        plan,
        runs.stream().map(PlannedRun::place).toList(),
        at -> {
          Place place = new Place(at, 1);
          return plannedRun(place, parse(place)).terms();
        });
  }

  private static List<OptionSpec> runOptions() {
    return CommandSpec.forAnnotatedObject(new RunOptions()).options();
  }

  private static OptionSpec runOption(String name) {
    return runOptions().stream().filter(one -> nameOf(one).equals(name)).findFirst().orElseThrow();
  }

  /** Its long name without the dashes. */
  static String nameOf(OptionSpec option) {
    return option.longestName().substring(2);
  }

  static boolean isFlag(OptionSpec option) {
    return option.arity().max() == 0;
  }

  /** Whether an option of {@code sweep} takes several values, to sweep them or as one choice. */
  static boolean takesCommas(OptionSpec option) {
    return option.paramLabel().matches(".*,\\.\\.\\.|LIST|AXES");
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
