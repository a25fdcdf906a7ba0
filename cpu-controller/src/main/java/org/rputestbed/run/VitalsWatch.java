package org.rputestbed.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rputestbed.result.RunResult;
import org.rputestbed.run.account.AgentCounts;
import org.rputestbed.run.account.Bottleneck;
import org.rputestbed.run.account.Effort;
import org.rputestbed.run.account.Ledger;
import org.rputestbed.run.drive.Rig;
import org.rputestbed.run.plan.Job;
import org.rputestbed.wire.v1.Status;

/**
 * Finds the health and the limit of a rig at work, for listeners that want them. The effort is
 * asked for in one tick and used in the next, as the agents' counts are, so the driver never waits.
 */
final class VitalsWatch {
  private static final int EVERY_TICKS = 4;

  private final Job job;
  private final Rig rig;
  private final Ledger ledger;
  private final Effort start;
  private final Supplier<CompletableFuture<Effort>> effort;
  private @Nullable CompletableFuture<Effort> asked;
  private int ticksToSkip;

  VitalsWatch(
      Job job, Rig rig, Ledger ledger, Effort start, Supplier<CompletableFuture<Effort>> effort) {
    this.job = job;
    this.rig = rig;
    this.ledger = ledger;
    this.start = start;
    this.effort = effort;
  }

  void tick(List<RunListener> listeners, BooleanSupplier keptRate) {
    ticksToSkip = Math.max(0, ticksToSkip - 1);
    if (asked == null) {
      if (ticksToSkip == 0 && listeners.stream().anyMatch(RunListener::wantsVitals)) {
        asked = effort.get();
        ticksToSkip = EVERY_TICKS;
      }
    } else if (asked.isDone()) {
      RunListener.Vitals vitals = vitals(asked.join().since(start), keptRate.getAsBoolean());
      asked = null;
      listeners.forEach(listener -> listener.vitals(vitals));
    }
  }

  private RunListener.Vitals vitals(Effort spent, boolean keptRate) {
    List<AgentCounts> counts =
        rig.counts().stream().map(agent -> agent.apartFrom(job.machine, spent)).toList();
    List<RunListener.Health> boards = new ArrayList<>();
    for (int agent = 0; agent < counts.size(); agent++) {
      Status status = counts.get(agent).status();
      boards.add(
          new RunListener.Health(
              rig.wiring().name(agent),
              status.getCounters().getHot(),
              status.getCounters().getUndervolted(),
              status.hasTemperatureCelsius() ? status.getTemperatureCelsius() : null));
    }
    RunResult.Limit limit =
        new Bottleneck(job, rig.wiring(), counts, spent).limit(keptRate, ledger.latency().p50());
    return new RunListener.Vitals(boards, limit);
  }
}
