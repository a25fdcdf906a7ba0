package org.rputestbed.run;

import static java.util.Objects.requireNonNullElse;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Topology;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.result.BerTally;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunResult.Outcome;
import org.rputestbed.result.RunSettings;
import org.rputestbed.result.Scores;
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
import org.rputestbed.setting.LinkSettings;
import org.rputestbed.text.Words;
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

  private RunResult.@Nullable RateSearch rateSearch;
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
    this.warmUp = new WarmUp(job, supply);
    this.ledger = new Ledger(job, System::nanoTime);
  }

  RunResult carryOut() {
    Receivers.problems().forEach(this::warn);
    job.source.warnings().forEach(this::warn);
    job.radio.warningFor(job.receiver.name()).ifPresent(this::warn);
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
    tell(result.scores());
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
    List<RunListener.Wire> wires = wires(rig.wiring());
    listeners.forEach(listener -> listener.linked(wires));
    Injector injector = new Injector(job, rig, withCombiners);
    if (job.settings.preload()) {
      injector.preload(supply.replayed());
    }
    if (schedule == null) {
      warmUp.on(rig, injector, stopping);
    }
    rig.startEmulating();
    if (schedule == null) {
      if (isSearching()) {
        listeners.forEach(RunListener::searching);
        rateSearch =
            RateSearch.of(
                new LabTrials(job, rig, injector, supply, stopping),
                job.choices.get(LinkSettings.LATENCY_BUDGET));
      }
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

  private boolean isSearching() {
    Double asked = job.settings.rate();
    return asked != null && asked.isInfinite();
  }

  /** The rate that was asked for, or found; null for a full window. */
  private @Nullable Double rate() {
    if (!isSearching()) {
      return job.settings.rate();
    }
    return rateSearch == null ? null : RateSearch.rateToRun(rateSearch);
  }

  private void measure(Rig rig, Injector injector) throws Fault {
    Effort start = effort();
    Schedule current =
        schedule != null
            ? schedule
            : new Schedule(
                supply, job.batch, job.maxVectors, job.maxNanos, rate(), System::nanoTime);
    schedule = current;
    ledger.beginSegment(rig.wiring().topology());
    VitalsWatch vitals =
        new VitalsWatch(
            job,
            rig,
            ledger,
            start,
            () -> Effort.soon(transport.loop(), supply.makingNanos(), supply.waitingNanos()));
    try {
      new Pump(
              job, job.window, injector, current, new Bookings(ledger, listeners), System::nanoTime)
          .run(next -> allows(current, next), stopping, () -> tick(rig, current, vitals));
      rig.finish();
    } finally {
      Effort effort = effort().since(start);
      List<AgentCounts> counts =
          rig.counts().stream().map(agent -> agent.apartFrom(job.machine, effort)).toList();
      book = book.with(rig.wiring(), counts);
      listeners.forEach(listener -> listener.traffic(traffic(book)));
      if (bottleneck == null || effort.wall() > bottleneck.wallNanos()) {
        bottleneck = new Bottleneck(job, rig.wiring(), counts, effort);
      }
    }
  }

  private Effort effort() {
    return Effort.now(transport.loop(), supply.makingNanos(), supply.waitingNanos());
  }

  private static RunListener.Traffic traffic(TrafficBook counted) {
    return new RunListener.Traffic(
        counted.links(),
        counted.byBoard(RunResult.Agent::injectionBytes),
        counted.byBoard(RunResult.Agent::computeSeconds));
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

  private void tick(Rig rig, Schedule current, VitalsWatch vitals) {
    rig.pollCounts(() -> {});
    BerTally tally = ledger.scores().tally();
    RunListener.Progress progress =
        new RunListener.Progress(
            ledger.vectors(),
            (System.nanoTime() - current.startNanos()) / 1e9,
            current.fraction(ledger.vectors()),
            tally.bits(),
            tally.errors());
    RunListener.Traffic traffic = traffic(book.with(rig.wiring(), rig.counts()));
    vitals.tick(listeners, () -> keptRate(progress.seconds()));
    tell(ledger.scores().soFar());
    for (RunListener listener : listeners) {
      listener.traffic(traffic);
      listener.progress(progress);
    }
  }

  private void tell(Scores scores) {
    for (RunListener listener : listeners) {
      listener.scores(scores);
      listener.scoredBlocks(ledger.scores().ratedBlocks());
    }
  }

  /** A batch's latency is in the run's time, and no sign of falling behind. */
  private boolean keptRate(double seconds) {
    Double asked = rate();
    return asked != null
        && ledger.vectors()
            >= 0.95 * asked * (seconds - requireNonNullElse(ledger.latency().min(), 0.0));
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
    Double asked = rate();
    boolean keptRate = keptRate(seconds);
    RunResult.Limit limit =
        bottleneck == null || failure != null
            ? Bottleneck.FAILED
            : bottleneck.limit(keptRate, latency.p50());
    warnAboutTimings(limit, outcome == Outcome.COMPLETE && asked != null && !keptRate);
    warnAboutOtherCode();
    long unanswered = schedule == null ? 0 : schedule.vectorsOwed();
    boolean asAsked =
        outcome == Outcome.COMPLETE
            || (outcome == Outcome.INTERRUPTED && job.settings.forever() && unanswered == 0);
    BerTally tally = ledger.scores().tally();
    Scores scores = ledger.scores().atTheEnd();
    return new RunResult(
        RunResult.FORMAT,
        outcome,
        !asAsked,
        outcome == Outcome.DIVERGED
            ? job.receiver.name() + " diverged: " + ledger.scores().diverged()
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
        limit,
        ledger.segments(),
        List.copyOf(warnings),
        job.lab.shape().toString(),
        job.recordedSettings().rate(asked).warmupSeconds(warmUp.seconds()).build(),
        job.source.origin(),
        TrafficBook.host(job.machine),
        book.agents(),
        tally.isRough(),
        ledger.lateShare(),
        Receivers.fingerprint(job.receiver),
        bottleneck == null ? List.of() : bottleneck.emulatedLinks(),
        stopping.getAsBoolean() && ledger.vectors() == 0 ? null : rateSearch,
        scores.sinrDb(),
        scores.spectralEfficiency(),
        scores.evm(),
        scores.berBound(),
        scores.users());
  }

  private void warnAboutTimings(RunResult.Limit limit, boolean fellBehind) {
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
    if (bottleneck != null && failure == null) {
      bottleneck.emulationWarnings(limit).forEach(this::warn);
    }
    if (rateSearch != null
        && rateSearch.vectorsPerSecond() != null
        && requireNonNullElse(ledger.lateShare(), 0.0) > RateSearch.LATE) {
      warn(
          "the rate that held in the search did not hold in the run; the lab's timings are"
              + " unsteady, so repeat it");
    }
    if (fellBehind) {
      warn("the run fell behind --rate, so its latency may be that of a growing backlog");
    }
  }

  /** A built-in receiver gives the same answers in every release, whatever its code. */
  private void warnAboutOtherCode() {
    String own = Receivers.fingerprint(job.receiver);
    List<String> others =
        book.agents().stream()
            .filter(agent -> agent.receiverCode() != null && !own.equals(agent.receiverCode()))
            .map(RunResult.Agent::name)
            .toList();
    if (!others.isEmpty() && !Receivers.builtIn().contains(job.receiver)) {
      warn(
          "%s ran another build of %s than the controller has; deploy the same one everywhere"
              .formatted(Words.list(others), job.receiver.name()));
    }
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
