package org.rputestbed.sweep;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;

/**
 * The agents that a run is to use.
 *
 * @param lab the boards, or stand-ins for local agents that have not been started
 * @param localKernel the kernel of local agents; null for boards that are already running
 */
public record Agents(Lab lab, @Nullable KernelChoice localKernel) {
  /** Whether both can use the same processes, in whatever shape. */
  boolean sameProcessesAs(Agents other) {
    return localKernel == other.localKernel && lab.boards().equals(other.lab.boards());
  }

  /** What tells these agents from others in a folder's plan. The lab's key is no part of it. */
  public Map<String, String> terms() {
    String shape = lab.shape().toString();
    if (localKernel != null) {
      return Map.of(
          "topology",
          shape,
          "agents",
          Integer.toString(lab.boards().size()),
          "kernel",
          localKernel.toString().toLowerCase(Locale.ROOT));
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
        + (board.weight() == null ? "" : ", weight " + board.weight());
  }
}
