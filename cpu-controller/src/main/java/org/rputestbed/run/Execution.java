package org.rputestbed.run;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Topology;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunResult.Outcome;
import org.rputestbed.result.RunSettings;
import org.rputestbed.run.account.AgentCounts;
import org.rputestbed.run.account.Bottleneck;
import org.rputestbed.run.account.Effort;
import org.rputestbed.run.account.Ledger;
import org.rputestbed.run.account.TrafficBook;
import org.rputestbed.run.drive.Fault;
import org.rputestbed.run.drive.Injector;
import org.rputestbed.run.drive.Pump;
import org.rputestbed.run.drive.Rig;
import org.rputestbed.run.drive.Schedule;
import org.rputestbed.run.drive.Supply;
import org.rputestbed.run.plan.Job;
import org.rputestbed.run.plan.Piece;
import org.rputestbed.run.plan.Wiring;
import org.rputestbed.wire.Transport;

/** Carries a run through one set of boards after another, until it is done or cannot go on. */
final class Execution {
  private final Job job;
  private final Transport transport;
  private final Supply supply;
  private final Absentees absentees;
  private final List<RunListener> listeners;
  private final BooleanSupplier stopping;
  private final boolean withCombiners;
  private final LeadIn leadIn;
  private final Ledger ledger;
  private final Set<String> warnings = new LinkedHashSet<>();
  private TrafficBook book = new TrafficBook();
  private @Nullable Schedule schedule;
  private @Nullable Bottleneck bottleneck;
  private @Nullable String failure;

  private boolean everWired;
  private boolean wired;

  Execution(
      Job job,
      Transport transport,
      Supply supply,
      Absentees absentees,
      List<RunListener> listeners,
      BooleanSupplier stopping) {
    this.job = job;
    this.transport = transport;
    this.supply = supply;
    this.absentees = absentees;
    this.listeners = listeners;
    this.stopping = stopping;
    this.withCombiners = listeners.stream().anyMatch(RunListener::wantsCombiners);
    this.leadIn = new LeadIn(job, supply, listeners, stopping);
    this.ledger = new Ledger(job, System::nanoTime);
  }

  RunResult carryOut() {
    Receivers.problems().forEach(this::warn);
    job.source.warnings().forEach(this::warn);
    job.radio.warningsFor(job.receiver.name()).forEach(this::warn);
    job.source.lengthWarning(job.maxVectors).ifPresent(this::warn);
    boolean goOn = true;
    while (goOn) {
      wired = false;
      try (Rig rig = new Rig(job, absentees.present(), transport, !everWired)) {
        goOn = runOn(rig);
      } catch (Fault fault) {
        goOn = survive(fault);
      } catch (UncheckedIOException e) {
        failure = Objects.requireNonNullElse(e.getMessage(), e.toString());
        goOn = false;
      }
    }
    ledger.endSegment(failure);
    RunResult result = result();
    listeners.forEach(
        listener -> Reports.tell(listener, result.scores(), ledger.scores().ratedBlocks()));
    listeners.forEach(listener -> listener.ended(result));
    return result;
  }

  /** Returns whether the run goes on with other boards. */
  private boolean runOn(Rig rig) throws Fault {
    Topology topology = rig.wiring().topology();
    rig.open(withCombiners);
    wired = true;
    everWired = true;
    job.instability(topology)
        .ifPresent(reason -> warn(job.receiver.name() + " may diverge: " + reason));
    listeners.forEach(listener -> listener.reading(job.source.origin()));
    listeners.forEach(listener -> listener.wired(job.settings, topology));
    List<RunListener.Wire> wires = wires(rig.wiring());
    listeners.forEach(listener -> listener.linked(wires));
    Injector injector = new Injector(job, rig, withCombiners);
    if (job.settings.preload()) {
      injector.preload(supply.replayed());
    }
    if (schedule == null) {
      leadIn.on(rig, injector);
    } else {
      rig.startEmulating();
    }
    rig.startMeasuring();
    measure(rig, injector);
    if (isOver()) {
      return false;
    }
    String news = String.join(", ", absentees.takeBack()) + " returned";
    ledger.endSegment(news);
    listeners.forEach(listener -> listener.notice(news));
    return true;
  }

  private List<RunListener.Wire> wires(Wiring wiring) {
    List<RunListener.Wire> wires = new ArrayList<>();
    for (int agent = 0; agent < wiring.topology().size(); agent++) {
      for (int peer : wiring.peers(agent)) {
        wires.add(
            new RunListener.Wire(
                wiring.name(agent),
                wiring.name(peer),
                job.emulation.between(wiring.topology(), agent, peer)));
      }
    }
    return List.copyOf(wires);
  }

  private void measure(Rig rig, Injector injector) throws Fault {
    Effort start = effort();
    Schedule current =
        schedule != null
            ? schedule
            : new Schedule(
                supply, job.batch, job.maxVectors, job.maxNanos, leadIn.rate(), System::nanoTime);
    schedule = current;
    ledger.beginSegment(rig.wiring().topology());
    try {
      pump(rig, injector, current, start);
      rig.finish();
    } finally {
      Effort effort = effort().since(start);
      List<AgentCounts> counts =
          rig.counts().stream().map(agent -> agent.apartFrom(job.machine, effort)).toList();
      book = book.with(rig.wiring(), counts);
      listeners.forEach(listener -> listener.traffic(Reports.traffic(book)));
      if (bottleneck == null || effort.wall() > bottleneck.wallNanos()) {
        bottleneck = new Bottleneck(job, rig.wiring(), counts, effort);
      }
    }
  }

  private void pump(Rig rig, Injector injector, Schedule current, Effort start) throws Fault {
    VitalsWatch vitals =
        new VitalsWatch(
            job,
            rig,
            ledger,
            start,
            () -> Effort.soon(transport.loop(), supply.makingNanos(), supply.waitingNanos()));
    BooleanSupplier keptRate = () -> keptRate(current);
    Bookings bookings = new Bookings(ledger, listeners);
    Pump pump = new Pump(job, job.window, injector, current, bookings, System::nanoTime);
    try (Reports reports = new Reports(rig, current, ledger, book, listeners)) {
      pump.run(
          next -> allows(current, next),
          stopping,
          () -> {
            vitals.tick(listeners, keptRate);
            reports.tick();
          });
    }
  }

  private boolean keptRate(Schedule current) {
    double seconds = (System.nanoTime() - current.startNanos()) / 1e9;
    return Conclusion.keptRate(ledger, leadIn.rate(), seconds);
  }

  private Effort effort() {
    return Effort.now(transport.loop(), supply.makingNanos(), supply.waitingNanos());
  }

  private boolean allows(Schedule current, Piece next) {
    return current.owes()
        || !(stopping.getAsBoolean()
            || hasEnough()
            || (next.offset() == 0 && absentees.anyReturned()));
  }

  private boolean hasEnough() {
    Long errors = job.settings.stopAfterErrors();
    return ledger.scores().diverged() != null
        || (errors != null && ledger.scores().tally().errors() >= errors);
  }

  private boolean isComplete() {
    return schedule != null && !schedule.owes() && (hasEnough() || schedule.peek() == null);
  }

  private boolean isOver() {
    return stopping.getAsBoolean() || isComplete();
  }

  /** Returns whether the run goes on without the culprit. */
  private boolean survive(Fault fault) {
    boolean absent = fault.kind() == Fault.Kind.BOARD || fault.kind() == Fault.Kind.LINK;
    boolean bypass =
        job.settings.onFailure() == RunSettings.OnFailure.BYPASS
            && (everWired ? fault.kind() != Fault.Kind.RECEIVER : absent);
    if (!wired) {
      absentees.failedToRejoin(fault.board());
    }
    boolean goesOn = bypass && absentees.drop(fault.board());
    if (!goesOn && !everWired) {
      throw fault.asRefusal();
    }
    if (fault.kind() != Fault.Kind.RECEIVER) {
      listeners.forEach(listener -> listener.boardLost(fault.board()));
    }
    ledger.endSegment(fault.asLoss());
    if (goesOn) {
      // A board may be lost in the same way again, and whoever watches should hear of it.
      String news = fault.asLoss() + "; going on without " + fault.board();
      warnings.add(news);
      listeners.forEach(listener -> listener.notice(news));
    } else {
      failure = fault.asLoss() + (bypass ? "; no antennas are left" : "");
    }
    if (wired && schedule != null && fault.kind() == Fault.Kind.BOARD) {
      warnings.add(
          "what "
              + fault.board()
              + " sent is counted only up to its last report before it was lost");
    }
    return goesOn && !isComplete();
  }

  private void warn(String warning) {
    if (warnings.add(warning)) {
      listeners.forEach(listener -> listener.notice(warning));
    }
  }

  private RunResult result() {
    Conclusion conclusion =
        new Conclusion(job, ledger, book, bottleneck, schedule, leadIn.rate(), failure);
    Outcome outcome = outcome();
    conclusion.warnings(outcome, leadIn.search()).forEach(this::warn);
    boolean searchWasCutShort = stopping.getAsBoolean() && ledger.vectors() == 0;
    return conclusion.result(
        outcome,
        leadIn.warmUpSeconds(),
        searchWasCutShort ? null : leadIn.search(),
        List.copyOf(warnings));
  }

  private Outcome outcome() {
    if (failure != null) {
      return Outcome.FAILED;
    }
    if (ledger.scores().diverged() != null) {
      return Outcome.DIVERGED;
    }
    return isComplete() ? Outcome.COMPLETE : Outcome.INTERRUPTED;
  }
}
