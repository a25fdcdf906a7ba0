package org.rputestbed.agent;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.board.Machines;
import org.rputestbed.board.Sensors;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.pipeline.Lanes;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;
import org.rputestbed.wire.Transport;
import org.rputestbed.wire.v1.Status;

/** What the agents of one JVM share. A board has one agent; a laptop may stand in for hundreds. */
public final class AgentHost implements AutoCloseable {
  /** What the JVM, Netty and the metrics keep on the heap before any run. */
  private static final long BASE_HEAP_BYTES = 16 << 20;

  private final Kernel kernel;
  private final Status.Machine machine;
  private final Sensors sensors;
  private final int agents;
  private final Lanes lanes = new Lanes(Runtime.getRuntime().availableProcessors());
  private final List<Transport> transports = new ArrayList<>();
  private final Transport scrapes = new Transport("metrics");
  private int started;

  /** A host for so many agents, which reads its sensors under {@code sysfs}. */
  public AgentHost(KernelChoice choice, Path sysfs, int agents) {
    this.kernel = choice.load();
    this.machine = Machines.describe(kernel);
    this.sensors = new Sensors(sysfs);
    this.agents = agents;
  }

  /** Starts an agent. Without {@code metricsListen} it serves no metrics. */
  public Agent start(Endpoint listen, @Nullable Endpoint metricsListen, LabKey key) {
    if (transports.size() < lanes.count()) {
      transports.add(new Transport("links"));
    }
    return new Agent(
        this, transports.get(started++ % transports.size()), listen, metricsListen, key);
  }

  Kernel kernel() {
    return kernel;
  }

  Status.Machine machine() {
    return machine;
  }

  Sensors sensors() {
    return sensors;
  }

  Lanes lanes() {
    return lanes;
  }

  Transport scrapes() {
    return scrapes;
  }

  /** What one agent's run may take. A quarter is left for the garbage collector to work in. */
  long runMemoryBytes() {
    return Math.max(0, Runtime.getRuntime().maxMemory() - BASE_HEAP_BYTES) * 3 / 4 / agents;
  }

  /** Ends every agent of this host. */
  @Override
  public void close() {
    transports.forEach(Transport::close);
    scrapes.close();
    lanes.close();
    sensors.close();
  }
}
