package org.rputestbed.survey;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
    try (Survey survey = new Survey(lab.key())) {
      List<BoardReport> reports = survey.boards(lab);
      reports.forEach(Bench::requireIdle);
      List<KernelRate> agents = new ArrayList<>();
      for (int i = 0; i < topology.size(); i++) {
        Topology.Node node = topology.node(i);
        if (node.antennas() > 0) {
          progress.accept(node.name());
          double rate =
              outcome(
                  survey.kernelRate(node.board(), node.antennas(), users, blockLength, time),
                  node.name());
          agents.add(new KernelRate(node.name(), reports.get(i).kernel(), node.antennas(), rate));
        }
      }
      // A first round would time the JIT at the links' ends, so it is thrown away.
      links(survey, topology, time, link -> progress.accept(link + " (warming up)"));
      return new Bench(1, users, blockLength, agents, links(survey, topology, time, progress));
    }
  }

  private static double outcome(CompletableFuture<Double> rate, String board) {
    try {
      return rate.join();
    } catch (CompletionException e) {
      throw new LabException("cannot time " + board + ": " + LinkException.from(e).getMessage());
    }
  }

  private static List<LinkReport> links(
      Survey survey, Topology topology, Duration time, Consumer<String> progress) {
    List<LinkReport> links = new ArrayList<>();
    for (Topology.Node node : topology.nodes()) {
      progress.accept(Lab.CONTROLLER + " -> " + node.name());
      links.add(survey.injection(node.board(), time).join());
    }
    for (Topology.Edge edge : topology.edges()) {
      Board from = topology.node(edge.from()).board();
      Board to = topology.node(edge.to()).board();
      progress.accept(from.name() + " <-> " + to.name());
      links.add(survey.link(from, to, time).join());
      links.add(survey.link(to, from, time).join());
    }
    return links;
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
