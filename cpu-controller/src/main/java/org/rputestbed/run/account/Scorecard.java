package org.rputestbed.run.account;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.lab.Topology;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.BerTally;
import org.rputestbed.result.RunSettings;
import org.rputestbed.result.Scores;
import org.rputestbed.run.plan.Job;
import org.rputestbed.run.plan.Piece;
import org.rputestbed.signal.Symbols;

/** Every score of a run's estimates. They all pass through {@link #add}, each once and in order. */
@Internal
public final class Scorecard {
  /** What one batch added. */
  record Marks(long bits, long errors) {
    static final Marks NONE = new Marks(0, 0);
  }

  private final Job job;
  private final BerTally total = new BerTally();
  private final UserScores users;
  private Topology boards;
  private BerTally segment = new BerTally();
  private Divergence divergence;
  private @Nullable String diverged;

  Scorecard(Job job) {
    this.job = job;
    this.users = new UserScores(job);
    this.boards = job.topology;
    this.divergence = new Divergence(job, job.topology);
  }

  void beginSegment(Topology newBoards) {
    users.endBlock();
    boards = newBoards;
    divergence = new Divergence(job, boards);
    segment = new BerTally();
  }

  Marks add(Piece piece, Planes estimates) {
    diverged = divergence.of(piece, estimates).orElse(null);
    Symbols symbols = piece.block().symbols();
    if (symbols == null || diverged != null) {
      return Marks.NONE;
    }
    RunSettings settings = job.settings;
    long bits = (long) piece.vectors() * settings.users() * settings.modulation().bitsPerSymbol();
    long errors = users.add(piece, symbols, estimates, boards);
    total.add(piece.index(), piece.vectors(), bits, errors);
    segment.add(piece.index(), piece.vectors(), bits, errors);
    return new Marks(bits, errors);
  }

  /** The bits of the whole run; none once the receiver has diverged. */
  public BerTally tally() {
    return diverged == null ? total : new BerTally();
  }

  /** The other scores of the blocks so far, for any thread to get; none after divergence. */
  public Supplier<Scores> soFar() {
    return diverged == null ? users.totals()::scores : () -> Scores.NONE;
  }

  /** The same when the run is over, with a block that it ended in. */
  public Scores atTheEnd() {
    users.endBlock();
    return soFar().get();
  }

  /** The blocks that the mean SINR is over. */
  public long ratedBlocks() {
    return users.ratedBlocks();
  }

  /** The bits of the present set of boards. */
  BerTally segmentTally() {
    return diverged == null ? segment : new BerTally();
  }

  /** What showed that the receiver diverged, or null. */
  public @Nullable String diverged() {
    return diverged;
  }
}
