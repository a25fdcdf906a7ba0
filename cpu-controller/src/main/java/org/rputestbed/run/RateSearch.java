package org.rputestbed.run;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.rputestbed.result.RunResult;
import org.rputestbed.run.drive.Fault;

/**
 * Finds the highest rate at which 99% of vectors meet the latency budget, by open-loop trials. It
 * takes at most 2 + 3 × 7 of them, each of {@link #trialSeconds}.
 */
final class RateSearch {
  /** The share of vectors that may be late. */
  static final double LATE = 0.01;

  /** No rate holds for long that is closer than this to what the lab does flat out. */
  private static final double HEADROOM = 0.96;

  /** The search starts this far below that, and ends at a bracket this narrow. */
  private static final double SPAN = 64;

  private static final double NARROW = 1.08;

  /** How the lab is tried. */
  interface Trials {
    /** One batch at a time: the latency that 99% meet, in seconds. */
    double idleLatency() throws Fault;

    /** Vectors a second with the window full. */
    double capacity() throws Fault;

    /** The share of vectors that were late at this rate. */
    double lateShare(double vectorsPerSecond) throws Fault;
  }

  private final Trials trials;
  private final List<RunResult.RateSearch.Trial> tried = new ArrayList<>();

  private RateSearch(Trials trials) {
    this.trials = trials;
  }

  /** Long enough for a backlog to show against the budget. */
  static double trialSeconds(double budgetSeconds) {
    return Math.min(10, Math.max(1, 20 * budgetSeconds));
  }

  static RunResult.RateSearch of(Trials trials, double budgetSeconds) throws Fault {
    return new RateSearch(trials).search(budgetSeconds);
  }

  /** The rate to measure at: the one found, or else one so low that the lab is all but idle. */
  static double rateToRun(RunResult.RateSearch found) {
    return Math.max(
        1, requireNonNullElse(found.vectorsPerSecond(), found.capacityVectorsPerSecond() / SPAN));
  }

  private RunResult.RateSearch search(double budgetSeconds) throws Fault {
    double capacity = trials.capacity();
    double idle = trials.idleLatency();
    Double holding = null;
    double low = capacity / SPAN;
    double high = capacity;
    // One batch at a time leaves the cores to fall asleep, so a near miss still gets its trials.
    if (idle <= 2 * budgetSeconds && capacity > 0) {
      for (double rate = HEADROOM * capacity; high / low > NARROW; rate = Math.sqrt(low * high)) {
        if (holds(rate)) {
          holding = rate;
          low = rate;
        } else {
          high = rate;
        }
      }
    }
    return new RunResult.RateSearch(
        holding,
        high,
        capacity,
        idle,
        holding == null ? null : Carriers.widestWithin(holding),
        List.copyOf(tried));
  }

  /** The best of three, so that one pause of the machine or one lucky second decides nothing. */
  private boolean holds(double rate) throws Fault {
    int lead = 0;
    for (int turn = 0; turn < 3 && Math.abs(lead) < 2; turn++) {
      double late = trials.lateShare(rate);
      tried.add(new RunResult.RateSearch.Trial(rate, late));
      lead += late <= LATE ? 1 : -1;
    }
    return lead > 0;
  }
}
