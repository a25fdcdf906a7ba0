package org.rputestbed.run;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.rputestbed.run.account.Ledger;
import org.rputestbed.run.drive.Fault;
import org.rputestbed.run.drive.Injector;
import org.rputestbed.run.drive.Pump;
import org.rputestbed.run.drive.Rig;
import org.rputestbed.run.drive.Schedule;
import org.rputestbed.run.drive.Supply;
import org.rputestbed.run.plan.Job;

/**
 * Traffic before the measurement. It runs flat out whatever the rate, to get the JIT's work done.
 */
final class WarmUp {
  private static final long LONGEST_AUTO_NANOS = 30_000_000_000L;

  /** A run much shorter than its warm-up has no timing that is worth the wait. */
  private static final int LONGEST_AUTO_IN_RUNS = 30;

  private final Job job;
  private final Supply supply;

  private double seconds;

  WarmUp(Job job, Supply supply) {
    this.job = job;
    this.supply = supply;
  }

  /** The time that was asked for, or else that which it took. */
  double seconds() {
    return Objects.requireNonNullElse(job.settings.warmupSeconds(), seconds);
  }

  void on(Rig rig, Injector injector, BooleanSupplier stopping) throws Fault {
    Double asked = job.settings.warmupSeconds();
    if (asked == null) {
      untilSettled(rig, injector, stopping);
    } else if (asked > 0) {
      Schedule traffic =
          new Schedule(supply, job.batch, Long.MAX_VALUE, Job.nanos(asked), null, System::nanoTime);
      pump(injector, traffic)
          .run(next -> !stopping.getAsBoolean(), stopping, () -> rig.pollCounts(() -> {}));
    }
  }

  private void untilSettled(Rig rig, Injector injector, BooleanSupplier stopping) throws Fault {
    rig.settle();
    Schedule traffic =
        new Schedule(
            supply,
            job.batch,
            LONGEST_AUTO_IN_RUNS * Math.min(job.maxVectors, Long.MAX_VALUE / LONGEST_AUTO_IN_RUNS),
            Math.min(
                LONGEST_AUTO_NANOS,
                LONGEST_AUTO_IN_RUNS * Math.min(job.maxNanos, LONGEST_AUTO_NANOS)),
            null,
            System::nanoTime);
    Settling settling = new Settling(traffic.startNanos(), rig.jitNanos());
    pump(injector, traffic)
        .run(
            next -> !stopping.getAsBoolean() && !settling.isSettled(),
            stopping,
            () -> rig.pollCounts(() -> settling.observe(System.nanoTime(), rig.jitNanos())));
    seconds = Math.round((System.nanoTime() - traffic.startNanos()) / 1e6) / 1e3;
  }

  /** Its answers go into a ledger that nobody reads. */
  private Pump pump(Injector injector, Schedule traffic) {
    Bookings unread = new Bookings(new Ledger(job, System::nanoTime), List.of());
    return new Pump(job, job.window, injector, traffic, unread, System::nanoTime);
  }
}
