package org.rputestbed.run;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rputestbed.run.account.Ledger;
import org.rputestbed.run.account.TrafficBook;
import org.rputestbed.run.drive.Fault;
import org.rputestbed.run.drive.Injector;
import org.rputestbed.run.drive.Pump;
import org.rputestbed.run.drive.Rig;
import org.rputestbed.run.drive.Schedule;
import org.rputestbed.run.drive.Supply;
import org.rputestbed.run.plan.Job;

/** The trials of a {@link RateSearch} on a wired rig. Like a warm-up, they are counted nowhere. */
final class LabTrials implements RateSearch.Trials {
  private final Job job;
  private final Rig rig;
  private final Injector injector;
  private final Supply supply;
  private final BooleanSupplier stopping;
  private final WarmUp warmUp;
  private final double seconds;

  LabTrials(
      Job job, Rig rig, Injector injector, Supply supply, WarmUp warmUp, BooleanSupplier stopping) {
    this.job = job;
    this.rig = rig;
    this.injector = injector;
    this.supply = supply;
    this.stopping = stopping;
    this.warmUp = warmUp;
    this.seconds = RateSearch.trialSeconds(job.budgetSeconds.orElseThrow());
  }

  @Override
  public double idleLatency() throws Fault {
    Ledger ledger = new Ledger(job, System::nanoTime);
    run(null, 1, ledger, () -> true);
    return ledger.latency().p99();
  }

  /** From the first answer on, so that the time to fill the lab is left out. */
  @Override
  public double capacity() throws Fault {
    Ledger ledger = new Ledger(job, System::nanoTime);
    run(null, job.window, ledger, () -> true);
    double span = (ledger.lastAnswerNanos() - ledger.firstAnswerNanos()) / 1e9;
    return span > 0 ? Math.max(0, ledger.vectors() - job.batch) / span : 0;
  }

  @Override
  public void rehearse(double vectorsPerSecond) throws Fault {
    warmUp.atRate(vectorsPerSecond, rig, injector, stopping);
  }

  /** A trial ends as soon as it cannot pass, which also bounds its backlog. */
  @Override
  public double lateShare(double vectorsPerSecond, double allowed) throws Fault {
    Ledger ledger = new Ledger(job, System::nanoTime);
    double vectors = allowed * vectorsPerSecond * seconds;
    run(vectorsPerSecond, job.window, ledger, () -> ledger.lateVectors() <= vectors);
    return requireNonNullElse(ledger.lateShare(), 1.0);
  }

  private void run(@Nullable Double rate, int window, Ledger ledger, BooleanSupplier goesOn)
      throws Fault {
    supply.rewind();
    ledger.beginSegment(rig.wiring().topology());
    long vectors = rate == null ? Long.MAX_VALUE : (long) Math.ceil(rate * seconds);
    Schedule traffic =
        new Schedule(supply, job.batch, vectors, Long.MAX_VALUE, rate, System::nanoTime);
    BooleanSupplier inTime =
        () -> rate != null || System.nanoTime() - traffic.startNanos() < Job.nanos(seconds);
    // Nobody reads these reports, but a trial must bear their cost as the run will.
    try (Reports reports = new Reports(rig, traffic, ledger, new TrafficBook(), List.of())) {
      new Pump(job, window, injector, traffic, new Bookings(ledger, List.of()), System::nanoTime)
          .run(
              Schedule.toABlocksEnd(() -> goesOn.getAsBoolean() && inTime.getAsBoolean(), stopping),
              stopping,
              reports::tick);
    }
  }
}
