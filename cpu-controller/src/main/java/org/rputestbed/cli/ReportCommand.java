package org.rputestbed.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.rputestbed.folder.ResultFolder;
import org.rputestbed.report.Report;
import org.rputestbed.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cpu-controller report}. */
@Command(
    name = "report",
    header = "Draw a result folder's report, plots and tables again from its results.json.",
    footerHeading = "%nExamples:%n",
    footer = "  cpu-controller report results/k")
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FOLDER",
      description = "A folder made by sweep, reproduce or run --out, or a file in it.")
  private Path path;

  @Override
  public Integer call() {
    Path home =
        Files.isRegularFile(path)
            ? Objects.requireNonNullElse(path.getParent(), Path.of("."))
            : path;
    try (ResultFolder folder = ResultFolder.existing(home)) {
      PrintWriter err = spec.commandLine().getErr();
      new Report(folder.study()).notices().forEach(notice -> err.println(printable(notice)));
      err.flush();
      publish(folder, spec.commandLine().getOut(), true);
    }
    return 0;
  }

  /** Writes a folder's report and says where it is, after its table and findings if asked. */
  static void publish(ResultFolder folder, PrintWriter out, boolean withSummary) {
    Report report = new Report(folder.study());
    if (withSummary) {
      report.table().lines().forEach(line -> out.println(printable(line)));
      out.println();
      report.findings().forEach(line -> out.println(printable(line)));
    }
    folder.publish(report.files());
    out.println("Report: " + folder.path().resolve(ResultFolder.REPORT));
    out.flush();
  }

  /** The report's typography may not suit a terminal, and a folder may be someone else's. */
  private static String printable(String line) {
    return Words.oneLine(line).replace('−', '-').replace("λ", "lambda").replace("°", "");
  }
}
