package org.rputestbed.folder;

import java.util.Optional;
import java.util.function.ToLongFunction;
import org.rputestbed.result.RunResult;

/** A run's wire bytes for each vector that it answered. */
public record BytesPerVector(double busiestLink, double allLinks, double injection) {
  /** Empty if vectors went unanswered: their bytes were counted, and would inflate the others'. */
  public static Optional<BytesPerVector> of(RunResult run) {
    return of(run, RunResult.Link::wireBytes);
  }

  /** The same with the links' payload alone, which heartbeats do not disturb. */
  public static Optional<BytesPerVector> ofPayload(RunResult run) {
    return of(run, RunResult.Link::payloadBytes);
  }

  private static Optional<BytesPerVector> of(RunResult run, ToLongFunction<RunResult.Link> bytes) {
    if (run.vectors() == 0 || run.unansweredVectors() > 0) {
      return Optional.empty();
    }
    var links = run.links().stream().mapToLong(bytes).summaryStatistics();
    double vectors = run.vectors();
    return Optional.of(
        new BytesPerVector(
            Math.max(0, links.getMax()) / vectors,
            links.getSum() / vectors,
            run.injectionBytes() / vectors));
  }
}
