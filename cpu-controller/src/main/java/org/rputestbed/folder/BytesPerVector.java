package org.rputestbed.folder;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.rputestbed.result.RunResult;

/**
 * A run's wire bytes for each vector that it answered.
 *
 * @param busiestBoard the most that one board sends, or receives, over all its estimate links
 */
public record BytesPerVector(
    double busiestLink, double allLinks, double injection, double busiestBoard) {
  /** For boards with one link each way. */
  public BytesPerVector(double busiestLink, double allLinks, double injection) {
    this(busiestLink, allLinks, injection, busiestLink);
  }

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
    long board =
        run.agents().stream()
            .mapToLong(
                agent ->
                    Math.max(
                        sum(run, agent, RunResult.Link::from, bytes),
                        sum(run, agent, RunResult.Link::to, bytes)))
            .reduce(0, Math::max);
    double vectors = run.vectors();
    return Optional.of(
        new BytesPerVector(
            Math.max(0, links.getMax()) / vectors,
            links.getSum() / vectors,
            run.injectionBytes() / vectors,
            board / vectors));
  }

  /** Over the links that have a board at one {@code end}. Every stored run has its links. */
  static long sum(
      RunResult run,
      RunResult.Agent board,
      Function<RunResult.Link, String> end,
      ToLongFunction<RunResult.Link> bytes) {
    return run.links().stream()
        .filter(link -> end.apply(link).equals(board.name()))
        .mapToLong(bytes)
        .sum();
  }
}
