package org.rputestbed.folder;

import java.util.Optional;
import org.rputestbed.result.RunResult;

/** A run's wire bytes for each vector that it answered. */
public record Traffic(double busiestLink, double allLinks, double injection) {
  /** Empty if vectors went unanswered: their bytes were counted, and would inflate the others'. */
  public static Optional<Traffic> of(RunResult run) {
    if (run.vectors() == 0 || run.unansweredVectors() > 0) {
      return Optional.empty();
    }
    var links = run.links().stream().mapToLong(RunResult.Link::wireBytes).summaryStatistics();
    double vectors = run.vectors();
    return Optional.of(
        new Traffic(
            Math.max(0, links.getMax()) / vectors,
            links.getSum() / vectors,
            run.injectionBytes() / vectors));
  }
}
