package org.rputestbed.cli;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.rputestbed.sweep.PlannedRun;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code cpu-controller sweep}. */
@Command(
    name = "sweep",
    header = "Run a grid of settings, and write the results and a report with plots.",
    description = {
      "An option shown with ,... takes a list (2,4,8), a range FIRST:LAST:STEP (-10:10:2) or a"
          + " geometric range (2:64:x2). With no list it is the bandwidth study: K from 2 to 64 for"
          + " sdk-adaptive, vdk, gram-mmse and zf.",
      "Without --out, a folder under results/ is named after the settings. The same command resumes"
          + " a sweep that was cut short.%n"
    },
    modelTransformer = GridOptions.Declaration.class,
    footerHeading = "%nExamples:%n",
    footer = {
      "  cpu-controller sweep --out results/k",
      "  cpu-controller sweep --snr-db -10:0:2 --receiver bdk,vdk,zf --stop-after-errors 2000",
      "  cpu-controller sweep --cycles 1:4 --receiver bdk,vdk,zf --skip-invalid",
      "  cpu-controller sweep --lab lab.yaml --topology chain,tree --duration 5s --repeat 3"
    })
final class SweepCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Run each point N times, each with the next seed. Default: 1.")
  private int repeats = 1;

  @Option(
      names = "--skip-invalid",
      description = "Leave out points that cannot run, such as zf with two cycles.")
  private boolean skipInvalid;

  @Mixin private StudyOptions study;

  @Override
  public Integer call() {
    CommandLine command = spec.commandLine();
    GridOptions grid = new GridOptions(spec, repeats);
    List<PlannedRun> runs =
        grid.runs(skipInvalid ? why -> command.getErr().println("Left out " + why) : null);
    return study.conduct(
        command,
        grid.plan(runs),
        runs,
        done -> new StudyOptions.Conclusion(done, Optional.empty()));
  }
}
