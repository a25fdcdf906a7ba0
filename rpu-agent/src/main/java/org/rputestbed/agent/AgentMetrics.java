package org.rputestbed.agent;

import static java.util.Objects.requireNonNull;
import static org.rputestbed.scrape.Registries.counter;
import static org.rputestbed.scrape.Registries.gauge;

import com.sun.management.UnixOperatingSystemMXBean;
import io.micrometer.core.instrument.Counter;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.rputestbed.board.Machines;
import org.rputestbed.board.Sensors;
import org.rputestbed.scrape.Registries;
import org.rputestbed.wire.Transport;
import org.rputestbed.wire.v1.Status;

/** Every metric of an agent, with {@link BatchMeters}. Warm-up traffic is in none of them. */
final class AgentMetrics {
  /** The values of the error counter's {@code kind}. */
  enum ErrorKind {
    HANDSHAKE,
    REFUSED,
    LINK,
    COMPUTE,
    CONTROLLER
  }

  record Link(Counter wireBytes, Counter payloadBytes) {}

  private final PrometheusMeterRegistry registry = Registries.create();
  private final Map<ErrorKind, Counter> errors = new EnumMap<>(ErrorKind.class);
  private final BatchMeters batches = new BatchMeters(registry);
  private final Counter waiting =
      counter(registry, "rpu.agent.wait.seconds", "Time in a run that was not spent computing");
  private final Counter cpu = counter(registry, "rpu.agent.cpu.seconds", "CPU time of the process");
  private final Counter gc =
      counter(registry, "rpu.agent.gc.seconds", "Time in garbage collection");

  AgentMetrics(AgentHost host, Supplier<Optional<AgentRun>> run) {
    for (ErrorKind kind : ErrorKind.values()) {
      errors.put(
          kind,
          counter(
              registry,
              "rpu.agent.errors",
              "Faults that this agent met",
              "kind",
              kind.name().toLowerCase(Locale.ROOT)));
    }
    gauge(
        registry,
        "rpu.agent.busy",
        "1 while a controller holds this agent",
        () -> run.get().isPresent() ? 1 : 0);
    gauge(
        registry,
        "rpu.agent.users",
        "K of the current run, or 0",
        () -> run.get().map(current -> current.setup().getUsers()).orElse(0));
    gauge(
        registry,
        "rpu.agent.queue.depth",
        "Batches begun and not yet finished",
        () -> run.get().map(AgentRun::queueDepth).orElse(0));
    Status.Machine machine = host.machine();
    gauge(
        registry,
        "rpu.agent.build.info",
        "Always 1; the labels say what runs here",
        () -> 1,
        "version",
        machine.getVersion(),
        "kernel",
        machine.getKernel(),
        "transport",
        machine.getTransport(),
        "architecture",
        machine.getArchitecture());
    registerProcess();
    registerBoard(host.sensors());
  }

  private void registerProcess() {
    Runtime jvm = Runtime.getRuntime();
    gauge(
        registry,
        "rpu.agent.heap.used.bytes",
        "Java heap in use",
        () -> jvm.totalMemory() - jvm.freeMemory());
    gauge(registry, "rpu.agent.heap.max.bytes", "The most Java heap allowed", jvm::maxMemory);
    gauge(
        registry,
        "rpu.agent.direct.bytes",
        "Socket buffers outside the heap",
        Transport::directBytes);
    gauge(
        registry,
        "rpu.agent.resident.bytes",
        "Resident memory of the process",
        Machines::residentBytes);
    gauge(
        registry,
        "rpu.agent.threads",
        "Live Java threads",
        () -> ManagementFactory.getThreadMXBean().getThreadCount());
    gauge(
        registry,
        "rpu.agent.open.files",
        "Open file descriptors",
        () ->
            ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? unix.getOpenFileDescriptorCount()
                : Double.NaN);
  }

  private void registerBoard(Sensors sensors) {
    if (sensors.latest().celsius() != null) {
      gauge(
          registry,
          "rpu.board.temperature.celsius",
          "The hottest thermal zone",
          () -> Objects.requireNonNullElse(sensors.latest().celsius(), Double.NaN));
    }
    if (sensors.latest().undervolted() != null) {
      gauge(
          registry,
          "rpu.board.undervoltage",
          "1 while the supply voltage is too low",
          () -> sensors.latest().isUndervolted() ? 1 : 0);
    }
  }

  void count(ErrorKind kind) {
    requireNonNull(errors.get(kind)).increment();
  }

  BatchMeters batches() {
    return batches;
  }

  void waited(long nanos) {
    waiting.increment(nanos / 1e9);
  }

  /** The counters of the link to a peer. */
  Link linkTo(String peer) {
    return new Link(
        counter(
            registry, "rpu.agent.link.wire.bytes", "Bytes written to an estimate link", "to", peer),
        counter(
            registry, "rpu.agent.link.payload.bytes", "The numbers among those bytes", "to", peer));
  }

  synchronized String scrape() {
    cpu.increment(Math.max(0, Machines.cpuNanos() / 1e9 - cpu.count()));
    long gcMillis =
        ManagementFactory.getGarbageCollectorMXBeans().stream()
            .mapToLong(GarbageCollectorMXBean::getCollectionTime)
            .sum();
    gc.increment(Math.max(0, gcMillis / 1e3 - gc.count()));
    return registry.scrape();
  }
}
