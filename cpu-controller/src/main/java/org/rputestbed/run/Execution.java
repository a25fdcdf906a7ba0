package org.rputestbed.run;

import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Topology;
import org.rputestbed.result.BerTally;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunResult.Outcome;
import org.rputestbed.result.RunSettings;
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
  private final WarmUp warmUp;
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
    this.warmUp = new WarmUp(job, supply, withCombiners);
    this.ledger = new Ledger(job, job.topology, listeners);
  }

  RunResult carryOut() {
    job.source.warnings().forEach(this::warn);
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
    listeners.forEach(listener -> listener.wired(job.settings, topology));
    Injector injector = new Injector(job, rig);
    if (job.settings.preload()) {
      injector.preload(supply.replayed());
    }
    if (schedule == null) {
      warmUp.on(rig, injector, stopping);
      supply.prepare(0);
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

  private void measure(Rig rig, Injector injector) throws Fault {
    Effort start = Effort.now(supply);
    Schedule current =
        schedule != null
            ? schedule
            : new Schedule(supply, job.batch, job.maxVectors, job.maxNanos, job.settings.rate());
    schedule = current;
    ledger.beginSegment(rig.wiring().topology());
    try {
      new Pump(job, rig, injector, current, ledger, withCombiners)
          .run(next -> allows(current, next), stopping, () -> tick(rig, current));
      rig.finish();
    } finally {
      Effort effort = Effort.now(supply).since(start);
      List<AgentCounts> counts = rig.counts();
      book = book.with(rig.wiring(), counts);
      listeners.forEach(listener -> listener.traffic(book.traffic()));
      if (bottleneck == null || effort.wall() > bottleneck.wallNanos()) {
        bottleneck = new Bottleneck(job, rig.wiring(), counts, effort);
      }
    }
  }

  private boolean allows(Schedule current, Piece next) {
    return current.owes()
        || !(stopping.getAsBoolean()
            || hasEnough()
            || (next.offset() == 0 && absentees.anyReturned()));
  }

  private boolean hasEnough() {
    Long errors = job.settings.stopAfterErrors();
    return ledger.diverged() != null || (errors != null && ledger.tally().errors() >= errors);
  }

  private boolean isComplete() {
    return schedule != null && !schedule.owes() && (hasEnough() || schedule.peek() == null);
  }

  private boolean isOver() {
    return stopping.getAsBoolean() || isComplete();
  }

  private void tick(Rig rig, Schedule current) {
    rig.pollCounts(() -> {});
    BerTally tally = ledger.tally();
    RunListener.Progress progress =
        new RunListener.Progress(
            ledger.vectors(),
            (System.nanoTime() - current.startNanos()) / 1e9,
            current.fraction(ledger.vectors()),
            tally.bits(),
            tally.errors());
    RunListener.Traffic traffic = book.with(rig.wiring(), rig.counts()).traffic();
    for (RunListener listener : listeners) {
      listener.progress(progress);
      listener.traffic(traffic);
    }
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
      warn(fault.asLoss() + "; going on without " + fault.board());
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
    double seconds =
        schedule == null || ledger.vectors() == 0
            ? 0
            : (ledger.lastAnswerNanos() - schedule.startNanos()) / 1e9;
    double rate = seconds > 0 ? ledger.vectors() / seconds : 0;
    RunResult.Latency latency = ledger.latency();
    Outcome outcome = outcome();
    warnAboutTimings(outcome, rate);
    long unanswered = schedule == null ? 0 : schedule.vectorsOwed();
    boolean asAsked =
        outcome == Outcome.COMPLETE
            || (outcome == Outcome.INTERRUPTED && job.settings.forever() && unanswered == 0);
    BerTally tally = ledger.tally();
    return new RunResult(
        RunResult.FORMAT,
        outcome,
        !asAsked,
        outcome == Outcome.DIVERGED
            ? job.receiver.name() + " diverged: " + ledger.diverged()
            : failure,
        ledger.vectors(),
        unanswered,
        seconds,
        rate,
        tally.bits(),
        tally.errors(),
        tally.ber(),
        tally.interval(),
        latency,
        book.injectionBytes(),
        book.controlBytes(),
        book.links(),
        bottleneck == null || failure != null
            ? Bottleneck.FAILED
            : bottleneck.limit(rate, latency.p50()),
        ledger.segments(),
        List.copyOf(warnings),
        job.lab.shape().toString(),
        job.settings.toBuilder().warmupSeconds(warmUp.seconds()).build(),
        job.source.origin(),
        TrafficBook.host(job.machine),
        book.agents());
  }

  private void warnAboutTimings(Outcome outcome, double vectorsPerSecond) {
    for (RunResult.Agent agent : book.agents()) {
      if (agent.hot() || agent.undervolted()) {
        String state =
            agent.hot() && agent.undervolted()
                ? "hot and undervolted"
                : agent.hot() ? "hot" : "undervolted";
        warn(agent.name() + " was " + state + " during the run, and may have slowed itself down");
      }
    }
    Optional.ofNullable(bottleneck).flatMap(Bottleneck::disturbance).ifPresent(this::warn);
    if (outcome == Outcome.COMPLETE && job.isBehindRate(vectorsPerSecond)) {
      warn("the run fell behind --rate, so its latency may be that of a growing backlog");
    }
  }

  private Outcome outcome() {
    if (failure != null) {
      return Outcome.FAILED;
    }
    if (ledger.diverged() != null) {
      return Outcome.DIVERGED;
    }
    return isComplete() ? Outcome.COMPLETE : Outcome.INTERRUPTED;
  }
}
