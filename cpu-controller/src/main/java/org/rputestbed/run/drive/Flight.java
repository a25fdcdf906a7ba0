package org.rputestbed.run.drive;

import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.planes.Planes;
import org.rputestbed.run.plan.Piece;
import org.rputestbed.wire.v1.BatchId;

/** A batch that has been injected. The event loop fills in its answer. */
@Internal
public final class Flight {
  /** What the root sent: estimates, or for a central receiver samples and a note. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Answer(Planes values, double[] note) {}

  /** What names a batch on the wire. */
  record Key(long block, int offset) {
    static Key of(BatchId id) {
      return new Key(id.getBlock(), id.getOffset());
    }
  }

  final Piece piece;
  final BatchId id;
  volatile @Nullable Answer answer;

  /** Agents whose combining vectors for this batch's block have not yet come. */
  int combinersOwed;

  Flight(Piece piece, BatchId id) {
    this.piece = piece;
    this.id = id;
  }
}
