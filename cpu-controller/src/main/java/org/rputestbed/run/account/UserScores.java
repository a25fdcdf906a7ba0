package org.rputestbed.run.account;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Topology;
import org.rputestbed.planes.Planes;
import org.rputestbed.run.plan.Job;
import org.rputestbed.run.plan.Piece;
import org.rputestbed.signal.Labels;
import org.rputestbed.signal.Match;
import org.rputestbed.signal.Symbols;

/** Scores each user in each block. */
final class UserScores {
  private final Labels labels;

  private final int pilots;

  private final @Nullable LoneUser alone;
  private final Match[] open;
  private final ScoreTotals totals;

  UserScores(Job job) {
    int users = job.settings.users();
    this.labels = job.settings.labels();

    this.pilots = job.radio.pilotCount();

    this.alone =
        job.source.knowsChannel()
            ? new LoneUser(job.settings.modulation(), labels, job.settings.snrDb())
            : null;
    this.open = new Match[users];
    Arrays.setAll(open, user -> new Match());
    this.totals =
        new ScoreTotals(
            users, job.settings.modulation().bitsPerSymbol(), !job.receiver.usesConstellation());
  }

  /** Takes the batches in order, and returns this one's wrong bits. */
  long add(Piece piece, Symbols symbols, Planes estimates, Topology boards) {
    if (open[0].vectors() == 0 && alone != null) {
      totals.addBound(alone.meanBer(piece.block().channel(), boards));
    }
    long errors = 0;
    for (int user = 0; user < open.length; user++) {
      int wrong = symbols.bitErrors(user, estimates, piece.offset(), labels);
      totals.addErrors(user, wrong);
      errors += wrong;
      open[user].add(symbols, user, estimates, piece.offset());
    }
    totals.addVectors(piece.vectors());
    if (piece.offset() + piece.vectors() == piece.blockEnd()) {
      endBlock();
    }
    return errors;
  }

  /** Scores what there is of the present block. Any rest of it is a block of its own. */
  void endBlock() {
    totals.addBlock(open, pilots);
    Arrays.setAll(open, user -> new Match());
  }

  long ratedBlocks() {
    return totals.ratedBlocks();
  }

  /** Over the blocks that have ended. */
  ScoreTotals totals() {
    return new ScoreTotals(totals);
  }
}
