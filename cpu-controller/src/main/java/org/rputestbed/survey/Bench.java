package org.rputestbed.survey;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LabException;
import org.rputestbed.lab.Topology;
import org.rputestbed.wire.LinkException;

/**
 * What each part of a lab can do alone. The parts are measured one after another.
 *
 * @param links each estimate link in both directions, and the way from the controller to each board
 */
public record Bench(
    int format, int users, int blockLength, List<KernelRate> agents, List<LinkReport> links) {

  /** One core of one board on its share of {@code sdk-adaptive}, each block prepared anew. */
  public record KernelRate(String name, String kernel, int antennas, double vectorsPerSecond) {}

  /**
   * Measures each part for {@code time}, and tells {@code progress} what it is about to measure.
   */
  public static Bench of(
      Lab lab, int antennas, int users, int blockLength, Duration time, Consumer<String> progress) {
    Topology topology = Topology.of(lab, antennas);
    List<KernelRate> agents = new ArrayList<>();
    List<LinkReport> links = new ArrayList<>();
    try (Survey survey = new Survey(lab.key())) {
      List<BoardReport> reports = survey.boards(lab);
      reports.forEach(Bench::requireIdle);
      for (int i = 0; i < topology.size(); i++) {
        Topology.Node node = topology.node(i);
        progress.accept(node.name());
        if (node.antennas() > 0) {
          double rate =
              survey
                  .kernelRate(node.board(), node.antennas(), users, blockLength, time)
                  .exceptionally(
                      failure -> {
                        throw new LabException(
                            "cannot time "
                                + node.name()
                                + ": "
                                + LinkException.from(failure).getMessage());
                      })
                  .join();
          agents.add(new KernelRate(node.name(), reports.get(i).kernel(), node.antennas(), rate));
        }
        links.add(survey.injection(node.board(), time).join());
      }
      for (Topology.Edge edge : topology.edges()) {
        Board from = topology.node(edge.from()).board();
        Board to = topology.node(edge.to()).board();
        progress.accept(from.name() + " <-> " + to.name());
        links.add(survey.link(from, to, time).join());
        links.add(survey.link(to, from, time).join());
      }
    } catch (CompletionException e) {
      throw e.getCause() instanceof LabException cause ? cause : e;
    }
    return new Bench(1, users, blockLength, agents, links);
  }

  private static void requireIdle(BoardReport report) {
    String board = report.board().name() + " at " + report.board().address();
    if (!report.reachable()) {
      throw new BadInputException(
          "cannot reach "
              + board
              + ": "
              + report.failure()
              + "; `cpu-controller status` shows the whole lab");
    }
    if (!report.holder().isEmpty()) {
      throw new LabException(
          "cannot use "
              + board
              + ": it is busy with a run of "
              + report.holder()
              + "; wait for that to end");
    }
  }
}
