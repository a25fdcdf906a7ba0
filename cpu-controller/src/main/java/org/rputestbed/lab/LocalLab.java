package org.rputestbed.lab;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rputestbed.agent.Agent;
import org.rputestbed.agent.AgentHost;
import org.rputestbed.input.BadInputException;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;
import org.rputestbed.wire.Limits;

/** Real agents on loopback, with a throw-away key. They end when this closes or its JVM dies. */
public final class LocalLab implements AutoCloseable {
  /** A smaller heap is left to the controller alone. */
  private static final long LEAST_SHARED_HEAP_BYTES = 256 << 20;

  /** No agent's process is smaller than this. */
  private static final long LEAST_PROCESS_BYTES = 64 << 20;

  private final List<AgentProcess> processes = new ArrayList<>();
  private final List<Board> boards = new ArrayList<>();
  private final LabKey key = LabKey.random();
  private @Nullable AgentHost host;

  private LocalLab() {}

  /**
   * Starts agents named rpu-1 to rpu-N and waits until they listen. They share one JVM, so that
   * their code is compiled once, and still talk over TCP. It is this JVM, unless that lacks the
   * SIMD kernel or has a small heap, or {@code RPU_AGENT_JAVA_OPTS} asks for other options.
   */
  public static LocalLab start(int agents, KernelChoice kernel) {
    return started(
        agents,
        local -> {
          if (JvmOptions.forLocalAgentsOnly(System.getenv()).isEmpty()
              && Runtime.getRuntime().maxMemory() >= LEAST_SHARED_HEAP_BYTES
              && kernel.isAtItsBestHere()) {
            local.startHere(agents, kernel);
          } else {
            local.startProcesses(1, agents, kernel);
          }
        });
  }

  /** As {@link #start}, but each agent has a process of its own, with the options of a board's. */
  public static LocalLab startSeparately(int agents, KernelChoice kernel) {
    return started(
        agents,
        local -> {
          requireMemoryFor(agents);
          local.startProcesses(agents, 1, kernel);
        });
  }

  private static LocalLab started(int agents, Consumer<LocalLab> starting) {
    BadInputException.requireRange("--agents", agents, 1, Limits.MAX_AGENTS);
    LocalLab local = new LocalLab();
    try {
      starting.accept(local);
      return local;
    } catch (RuntimeException e) {
      local.close();
      throw e;
    }
  }

  private static void requireMemoryFor(int processes) {
    if (ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
        && processes * LEAST_PROCESS_BYTES > system.getTotalMemorySize()) {
      throw new BadInputException(
          "%d processes do not fit this machine's %d MB; lower --agents, or leave out --separate-processes"
              .formatted(processes, system.getTotalMemorySize() / 1_000_000));
    }
  }

  private void startHere(int agents, KernelChoice kernel) {
    AgentHost shared = AgentHost.besideController(kernel, agents);
    host = shared;
    for (int i = 0; i < agents; i++) {
      Agent agent = shared.start(Endpoint.loopback(0), Endpoint.loopback(0), key);
      Endpoint address = Endpoint.loopback(agent.port());
      boards.add(
          new Board(Board.usualName(i), address, address, agent.metricsPort(), null, null, null));
    }
  }

  private void startProcesses(int count, int agentsEach, KernelChoice kernel) {
    for (int i = 0; i < count; i++) {
      processes.add(new AgentProcess(agentsEach, kernel, key));
    }
    for (int i = 0; i < count * agentsEach; i++) {
      boards.add(processes.get(i / agentsEach).awaitAgent(Board.usualName(i)));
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
    if (host != null) {
      host.close();
    }
    processes.forEach(AgentProcess::kill);
    processes.forEach(AgentProcess::awaitEnd);
  }
}
