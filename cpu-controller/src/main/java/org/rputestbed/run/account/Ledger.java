package org.rputestbed.run.account;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.lab.Topology;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.BerTally;
import org.rputestbed.result.RunResult;
import org.rputestbed.run.plan.Job;
import org.rputestbed.run.plan.Piece;

/** The account of a run's answers: vectors and latency, in all and for each set of boards. */
@Internal
public final class Ledger {
  private static final int LATENCY_DIGITS = 3;

  /**
   * One batch as it was booked.
   *
   * @param scored false for a replayed block after its first time, and once the receiver diverged
   */
  public record Entry(boolean scored, long bits, long errors, long latencyNanos) {}

  private final Job job;
  private final LongSupplier clock;
  private final Scorecard scores;
  private final Histogram latencyNanos = new Histogram(LATENCY_DIGITS);
  private final List<RunResult.Segment> segments = new ArrayList<>();
  private final Optional<Long> budgetNanos;
  private Topology boards;
  private long segmentStartVector;
  private long segmentStartNanos;
  private long vectors;
  private long lateVectors;
  private long lastAnswerNanos;
  private long firstAnswerNanos;
  private long minLatencyNanos = Long.MAX_VALUE;
  private long maxLatencyNanos;
  private double sumLatencyNanos;

  public Ledger(Job job, LongSupplier clock) {
    this.job = job;
    this.clock = clock;
    this.boards = job.topology;
    this.scores = new Scorecard(job);
    this.budgetNanos = job.budgetSeconds.map(Job::nanos);
  }

  public void beginSegment(Topology newBoards) {
    boards = newBoards;
    scores.beginSegment(newBoards);
    segmentStartVector = vectors;
    segmentStartNanos = clock.getAsLong();
  }

  /** Boards that answered nothing leave no segment. */
  public void endSegment(@Nullable String endedBy) {
    if (vectors > segmentStartVector) {
      BerTally tally = scores.segmentTally();
      List<String> names = boards.nodes().stream().map(Topology.Node::name).toList();
      segments.add(
          new RunResult.Segment(
              names,
              boards.antennas(),
              segmentStartVector,
              vectors - segmentStartVector,
              (lastAnswerNanos - segmentStartNanos) / 1e9,
              tally.bits(),
              tally.errors(),
              tally.ber(),
              tally.interval(),
              endedBy));
      segmentStartVector = vectors;
    }
  }

  /** Books estimates that have just become ready. */
  public Entry book(Piece piece, Planes estimates) {
    lastAnswerNanos = clock.getAsLong();
    long latency = lastAnswerNanos - piece.dueNanos();
    firstAnswerNanos = vectors == 0 ? lastAnswerNanos : firstAnswerNanos;
    minLatencyNanos = Math.min(minLatencyNanos, latency);
    vectors += piece.vectors();
    lateVectors += latency > budgetNanos.orElse(Long.MAX_VALUE) ? piece.vectors() : 0;
    latencyNanos.recordValueWithCount(latency, piece.vectors());
    maxLatencyNanos = Math.max(maxLatencyNanos, latency);
    sumLatencyNanos += (double) latency * piece.vectors();
    boolean scored = isFirstTime(piece) && scores.diverged() == null;
    Scorecard.Marks marks = scored ? scores.add(piece, estimates) : Scorecard.Marks.NONE;
    return new Entry(scored, marks.bits(), marks.errors(), latency);
  }

  /**
   * A replayed block has the same errors each time, so counting them again would be false
   * precision.
   */
  public boolean isFirstTime(Piece piece) {
    return job.settings.replay() == 0 || piece.index() < job.settings.replay();
  }

  public long vectors() {
    return vectors;
  }

  public long lateVectors() {
    return lateVectors;
  }

  public long firstAnswerNanos() {
    return firstAnswerNanos;
  }

  public long lastAnswerNanos() {
    return lastAnswerNanos;
  }

  public Scorecard scores() {
    return scores;
  }

  public List<RunResult.Segment> segments() {
    return List.copyOf(segments);
  }

  /** Null without a budget, or without an answer. */
  public @Nullable Double lateShare() {
    return budgetNanos.isEmpty() || vectors == 0 ? null : (double) lateVectors / vectors;
  }

  public RunResult.Latency latency() {
    return new RunResult.Latency(
        percentile(50),
        percentile(99),
        percentile(99.9),
        maxLatencyNanos / 1e9,
        sumLatencyNanos / Math.max(1, vectors) / 1e9,
        Math.min(minLatencyNanos, maxLatencyNanos) / 1e9);
  }

  private double percentile(double percent) {
    return Math.min(maxLatencyNanos, latencyNanos.getValueAtPercentile(percent)) / 1e9;
  }
}
