package org.rputestbed.run;

import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Topology;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.BerTally;
import org.rputestbed.result.RunResult;
import org.rputestbed.signal.Symbols;

/** The account of a run's answers: vectors, bits and latency, in all and for each set of boards. */
final class Ledger {
  private static final int LATENCY_DIGITS = 3;

  private final Job job;
  private final List<RunListener> listeners;
  private final Histogram latencyNanos = new Histogram(LATENCY_DIGITS);
  private final BerTally total = new BerTally();
  private final List<RunResult.Segment> segments = new ArrayList<>();
  private Topology boards;
  private Divergence divergence;
  private BerTally segment = new BerTally();
  private long segmentStartVector;
  private long segmentStartNanos;
  private long vectors;
  private long lastAnswerNanos;
  private long maxLatencyNanos;
  private @Nullable String diverged;

  Ledger(Job job, Topology boards, List<RunListener> listeners) {
    this.job = job;
    this.listeners = listeners;
    this.boards = boards;
    this.divergence = new Divergence(job, boards);
  }

  void beginSegment(Topology newBoards) {
    boards = newBoards;
    divergence = new Divergence(job, newBoards);
    segment = new BerTally();
    segmentStartVector = vectors;
    segmentStartNanos = System.nanoTime();
  }

  /** Boards that answered nothing leave no segment. */
  void endSegment(@Nullable String endedBy) {
    if (vectors > segmentStartVector) {
      BerTally tally = diverged == null ? segment : new BerTally();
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

  void book(Piece piece, Planes estimates, long latency) {
    vectors += piece.vectors();
    lastAnswerNanos = System.nanoTime();
    latencyNanos.recordValueWithCount(latency, piece.vectors());
    maxLatencyNanos = Math.max(maxLatencyNanos, latency);
    long bits = 0;
    long errors = 0;
    if (isFirstTime(piece) && diverged == null) {
      diverged = divergence.of(piece, estimates).orElse(null);
      Symbols symbols = piece.block().symbols();
      if (symbols != null && diverged == null) {
        bits =
            (long) piece.vectors() * estimates.rows() * job.settings.modulation().bitsPerSymbol();
        errors = symbols.bitErrors(estimates, piece.offset(), job.settings.labels());
        total.add(piece.index(), piece.vectors(), bits, errors);
        segment.add(piece.index(), piece.vectors(), bits, errors);
      }
      listeners.forEach(listener -> listener.estimates(piece.block(), piece.offset(), estimates));
    }
    for (RunListener listener : listeners) {
      listener.answered(piece.vectors(), bits, errors, latency);
    }
  }

  void bookCombiners(Piece piece, int firstAntenna, Planes rows) {
    if (isFirstTime(piece)) {
      listeners.forEach(listener -> listener.combiners(piece.block(), firstAntenna, rows));
    }
  }

  /**
   * A replayed block has the same errors each time, so counting them again would be false
   * precision.
   */
  private boolean isFirstTime(Piece piece) {
    return job.settings.replay() == 0 || piece.index() < job.settings.replay();
  }

  long vectors() {
    return vectors;
  }

  long lastAnswerNanos() {
    return lastAnswerNanos;
  }

  /** The bits of the whole run; none once the receiver has diverged. */
  BerTally tally() {
    return diverged == null ? total : new BerTally();
  }

  /** What showed that the receiver diverged, or null. */
  @Nullable String diverged() {
    return diverged;
  }

  List<RunResult.Segment> segments() {
    return List.copyOf(segments);
  }

  RunResult.Latency latency() {
    return new RunResult.Latency(
        percentile(50), percentile(99), percentile(99.9), maxLatencyNanos / 1e9);
  }

  private double percentile(double percent) {
    return Math.min(maxLatencyNanos, latencyNanos.getValueAtPercentile(percent)) / 1e9;
  }
}
