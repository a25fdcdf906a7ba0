package org.rputestbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rputestbed.folder.Plan;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.Study;
import org.rputestbed.result.RunResult;

/** What a reader must know before trusting a study's numbers. */
final class Notices {
  private static final int MAX_OF_A_KIND = 5;

  private Notices() {}

  static List<String> of(Study study) {
    var notices = new ArrayList<String>();
    if (study.partial() && study.plan().kind() != Plan.Kind.RUN) {
      notices.add(
          "Partial: %d of %d runs are done. The same command goes on from here."
              .formatted(study.finishedRuns(), study.plan().runs()));
    }
    List<Point> points = study.points();
    addSome(
        notices, points.stream().filter(point -> point.result().partial()).map(Notices::ending));
    addSome(
        notices,
        points.stream()
            .filter(point -> point.result().segments().size() > 1)
            .map(
                point ->
                    "The boards changed during "
                        + Runs.name(point)
                        + ", so its figures mix different arrays."));
    addSome(notices, points.stream().flatMap(point -> point.result().warnings().stream()));
    addBoards(notices, points, RunResult.Agent::hot, "Reached 80 °C, and may have slowed down: ");
    addBoards(
        notices, points, RunResult.Agent::undervolted, "Undervolted, and may have slowed down: ");
    return notices;
  }

  private static String ending(Point point) {
    RunResult run = point.result();
    String cause = run.failure() == null ? "." : ": " + run.failure();
    return switch (run.status()) {
      case DIVERGED -> "No BER for " + Runs.name(point) + ", which diverged" + cause;
      case FAILED -> "Partial: " + Runs.name(point) + " failed" + cause;
      default -> "Partial: " + Runs.name(point) + " was interrupted.";
    };
  }

  private static void addSome(List<String> notices, Stream<String> kind) {
    List<String> all = kind.distinct().toList();
    all.stream().limit(MAX_OF_A_KIND).forEach(notices::add);
    if (all.size() > MAX_OF_A_KIND) {
      notices.add("results.json has " + (all.size() - MAX_OF_A_KIND) + " more like these.");
    }
  }

  private static void addBoards(
      List<String> notices, List<Point> points, Predicate<RunResult.Agent> ailing, String words) {
    List<String> names =
        points.stream()
            .flatMap(point -> point.result().agents().stream())
            .filter(ailing)
            .map(RunResult.Agent::name)
            .distinct()
            .toList();
    if (!names.isEmpty()) {
      notices.add(words + Provenance.names(names) + ".");
    }
  }
}
