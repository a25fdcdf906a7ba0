package org.rputestbed.run;

import java.util.List;
import org.rputestbed.planes.Planes;
import org.rputestbed.run.account.Ledger;
import org.rputestbed.run.drive.Pump;
import org.rputestbed.run.plan.Piece;

/** Takes what comes back in a measurement into the ledger, and tells the listeners. */
record Bookings(Ledger ledger, List<RunListener> listeners) implements Pump.Sink {
  @Override
  public void estimates(Piece piece, Planes estimates, double[] note) {
    Ledger.Entry entry = ledger.book(piece, estimates);
    for (RunListener listener : listeners) {
      if (entry.scored()) {
        listener.estimates(piece.block(), piece.offset(), estimates);
        if (note.length > 0) {
          listener.note(piece.block(), note);
        }
      }
      listener.answered(piece.vectors(), entry.bits(), entry.errors(), entry.latencyNanos());
    }
  }

  @Override
  public void combiners(Piece piece, int firstAntenna, Planes rows) {
    if (ledger.isFirstTime(piece)) {
      listeners.forEach(listener -> listener.combiners(piece.block(), firstAntenna, rows));
    }
  }
}
