package org.rputestbed.lab;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rputestbed.input.BadInputException;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;
import org.rputestbed.wire.Limits;

/** Real agents on loopback, with a throw-away key. They end when this closes or its JVM dies. */
public final class LocalLab implements AutoCloseable {
  /** Beyond this many, agents share one JVM. They still talk over TCP. */
  private static final int MAX_PROCESSES = 8;

  private final List<AgentProcess> processes = new ArrayList<>();
  private final List<Board> boards = new ArrayList<>();
  private final LabKey key = LabKey.random();

  private LocalLab() {}

  /** Starts agents named rpu-1 to rpu-N and waits until they listen. */
  public static LocalLab start(int agents, KernelChoice kernel) {
    BadInputException.requireRange("--agents", agents, 1, Limits.MAX_AGENTS);
    LocalLab local = new LocalLab();
    try (JitDirectives directives = JitDirectives.write()) {
      int each = agents > MAX_PROCESSES ? agents : 1;
      for (int started = 0; started < agents; started += each) {
        local.processes.add(new AgentProcess(each, kernel, local.key, directives.file()));
      }
      for (int i = 0; i < agents; i++) {
        local.boards.add(local.processes.get(i / each).awaitAgent(Board.usualName(i)));
      }
      return local;
    } catch (RuntimeException e) {
      local.close();
      throw e;
    }
  }

  /** The lab that {@link #start} would give, without addresses: for checking settings first. */
  public static Lab standIn(int agents) {
    BadInputException.requireRange("--agents", agents, 1, Limits.MAX_AGENTS);
    return new Lab(
        IntStream.range(0, agents)
            .mapToObj(i -> Board.at(Board.usualName(i), Endpoint.loopback(0)))
            .toList(),
        Shape.CHAIN,
        LabKey.NONE,
        null,
        null);
  }

  /** The agents, as a chain. */
  public Lab lab() {
    return new Lab(boards, Shape.CHAIN, key, null, null);
  }

  @Override
  public void close() {
    processes.forEach(AgentProcess::kill);
    processes.forEach(AgentProcess::awaitEnd);
  }
}
