package org.rputestbed.cli;

import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rputestbed.folder.Plan;
import org.rputestbed.folder.ResultFolder;
import org.rputestbed.input.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that say where results are kept. */
final class FolderOptions {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Keep results.csv, results.json, report.html and the plots here.")
  private @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace the results that are in the folder.")
  private boolean overwrite;

  /** The folder that was named, or else one under results/ that only this plan would choose. */
  ResultFolder open(Plan plan) {
    return ResultFolder.forPlan(
        out != null ? out : Path.of("results", plan.folderName()), plan, overwrite);
  }

  /** Null unless a folder was named. */
  @Nullable ResultFolder openIfNamed(Supplier<Plan> plan) {
    if (out == null && overwrite) {
      throw new BadInputException("--overwrite has no folder to replace; add --out FOLDER");
    }
    return out == null ? null : open(plan.get());
  }

  String howToResume() {
    return "the same command " + (overwrite ? "without --overwrite " : "") + "resumes";
  }

  /** The command as it was typed, quoted for a shell. */
  static String commandText(CommandSpec spec) {
    return spec.root().commandLine().getParseResult().originalArgs().stream()
        .map(
            word ->
                PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "cpu-controller ", ""));
  }
}
