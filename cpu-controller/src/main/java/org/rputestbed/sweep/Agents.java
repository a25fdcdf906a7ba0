package org.rputestbed.sweep;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LinkShape;

/**
 * The agents that a run is to use.
 *
 * @param lab the boards, or stand-ins for local agents that have not been started
 * @param localKernel the kernel of local agents; null for boards that are already running
 * @param separateProcesses whether each local agent has a process of its own
 */
public record Agents(Lab lab, @Nullable KernelChoice localKernel, boolean separateProcesses) {
  /** Boards, or local agents that share a JVM. */
  public Agents(Lab lab, @Nullable KernelChoice localKernel) {
    this(lab, localKernel, false);
  }

  /** Whether both can use the same processes, in whatever shape. */
  boolean sameProcessesAs(Agents other) {
    return localKernel == other.localKernel
        && separateProcesses == other.separateProcesses
        && lab.boards().equals(other.lab.boards());
  }

  /** What tells these agents from others in a folder's plan. The lab's key is no part of it. */
  public Map<String, String> terms() {
    String shape = lab.shape().toString();
    if (localKernel != null) {
      var terms = new HashMap<String, String>();
      terms.put("topology", shape);
      terms.put("agents", Integer.toString(lab.boards().size()));
      terms.put("kernel", localKernel.toString());
      // Only when it is asked for, so that a plan without it keeps its folder's name.
      if (separateProcesses) {
        terms.put("separate-processes", "true");
      }
      return Map.copyOf(terms);
    }
    return Map.of(
        "topology",
        shape,
        "lab",
        lab.boards().stream().map(Agents::describe).collect(Collectors.joining("; ")));
  }

  private static String describe(Board board) {
    return board.name()
        + (" at " + board.address())
        + (board.linkAddress().equals(board.address()) ? "" : " and " + board.linkAddress())
        + (board.antennas() == null ? "" : ", " + board.antennas() + " antennas")
        + (board.parent() == null ? "" : ", under " + board.parent())
        + (board.weight() == null ? "" : ", weight " + board.weight())
        + describe(board.link());
  }

  private static String describe(LinkShape link) {
    return (link.bitsPerSecond() == null ? "" : ", link of " + link.bitsPerSecond() + " b/s")
        + (link.delaySeconds() == null ? "" : ", link of " + link.delaySeconds() + " s");
  }
}
