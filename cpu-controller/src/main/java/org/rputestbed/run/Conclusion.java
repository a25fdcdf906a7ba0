package org.rputestbed.run;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.result.BerTally;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunResult.Outcome;
import org.rputestbed.result.Scores;
import org.rputestbed.run.account.Bottleneck;
import org.rputestbed.run.account.Ledger;
import org.rputestbed.run.account.TrafficBook;
import org.rputestbed.run.drive.Schedule;
import org.rputestbed.run.plan.Job;
import org.rputestbed.text.Words;

/** Makes a run's result from its books, with what a reader must know before trusting it. */
final class Conclusion {
  /** A run that reached this much of its --rate has kept up. */
  private static final double KEPT = 0.95;

  private final Job job;
  private final Ledger ledger;
  private final TrafficBook book;
  private final @Nullable Bottleneck bottleneck;
  private final @Nullable Double rate;
  private final @Nullable String failure;
  private final double seconds;
  private final long unanswered;
  private final RunResult.Latency latency;
  private final boolean keptRate;
  private final RunResult.Limit limit;

  /** The bottleneck and the schedule are null if the measurement never began. */
  Conclusion(
      Job job,
      Ledger ledger,
      TrafficBook book,
      @Nullable Bottleneck bottleneck,
      @Nullable Schedule schedule,
      @Nullable Double rate,
      @Nullable String failure) {
    this.job = job;
    this.ledger = ledger;
    this.book = book;
    this.bottleneck = bottleneck;
    this.rate = rate;
    this.failure = failure;
    this.seconds =
        schedule == null || ledger.vectors() == 0
            ? 0
            : (ledger.lastAnswerNanos() - schedule.startNanos()) / 1e9;
    this.unanswered = schedule == null ? 0 : schedule.vectorsOwed();
    this.latency = ledger.latency();
    this.keptRate = keptRate(ledger, rate, seconds);
    this.limit =
        bottleneck == null || failure != null
            ? Bottleneck.FAILED
            : bottleneck.limit(keptRate, latency.p50());
  }

  /** A batch's latency is in the run's time, and no sign of falling behind. */
  static boolean keptRate(Ledger ledger, @Nullable Double rate, double seconds) {
    return rate != null
        && ledger.vectors()
            >= KEPT * rate * (seconds - requireNonNullElse(ledger.latency().min(), 0.0));
  }

  List<String> warnings(Outcome outcome, RunResult.@Nullable RateSearch search) {
    List<String> warnings = new ArrayList<>();
    for (RunResult.Agent agent : book.agents()) {
      if (agent.hot() || agent.undervolted()) {
        String state =
            agent.hot() && agent.undervolted()
                ? "hot and undervolted"
                : agent.hot() ? "hot" : "undervolted";
        warnings.add(
            agent.name() + " was " + state + " during the run, and may have slowed itself down");
      }
    }
    if (bottleneck != null) {
      bottleneck.disturbance().ifPresent(warnings::add);
      warnings.addAll(failure == null ? bottleneck.emulationWarnings(limit) : List.of());
    }
    if (search != null && search.didNotHold(ledger.lateShare())) {
      warnings.add(
          "the rate that held in the search did not hold in the run; the lab's timings are"
              + " unsteady, so repeat it");
    }
    if (outcome == Outcome.COMPLETE && rate != null && !keptRate) {
      warnings.add("the run fell behind --rate, so its latency may be that of a growing backlog");
    }
    otherCode().ifPresent(warnings::add);
    return warnings;
  }

  /** A built-in receiver gives the same answers in every release, whatever its code. */
  private Optional<String> otherCode() {
    String own = Receivers.fingerprint(job.receiver);
    List<String> others =
        book.agents().stream()
            .filter(agent -> agent.receiverCode() != null && !own.equals(agent.receiverCode()))
            .map(RunResult.Agent::name)
            .toList();
    return others.isEmpty() || Receivers.builtIn().contains(job.receiver)
        ? Optional.empty()
        : Optional.of(
            "%s ran another build of %s than the controller has; deploy the same one everywhere"
                .formatted(Words.list(others), job.receiver.name()));
  }

  RunResult result(
      Outcome outcome,
      double warmupSeconds,
      RunResult.@Nullable RateSearch search,
      List<String> warnings) {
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
        seconds > 0 ? ledger.vectors() / seconds : 0,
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
        warnings,
        job.lab.shape().toString(),
        job.recordedSettings().rate(rate).warmupSeconds(warmupSeconds).build(),
        job.source.origin(),
        TrafficBook.host(job.machine),
        book.agents(),
        tally.isRough(),
        ledger.lateShare(),
        Receivers.fingerprint(job.receiver),
        bottleneck == null ? List.of() : bottleneck.emulatedLinks(),
        search,
        scores.sinrDb(),
        scores.spectralEfficiency(),
        scores.evm(),
        scores.berBound(),
        scores.users());
  }
}
