package org.rputestbed.receiver;

import java.util.List;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;

/** Sums Hₐᴴyₐ, and a note, towards the root. What the root makes of the sums is left open. */
abstract class MatchedFilterStage implements Stage {
  private final Kernel kernel;
  private final Planes channel;
  private final double[] ownNote;

  MatchedFilterStage(Kernel kernel, Planes channel, double[] ownNote) {
    this.kernel = kernel;
    this.channel = channel;
    this.ownNote = ownNote;
  }

  @Override
  public final Step up(int cycle, List<double[]> notes) {
    Weights adjoint = Weights.adjointOf(channel, 1);
    return new Step(
        Notes.sum(ownNote, notes),
        batch -> {
          kernel.multiply(adjoint, batch.samples(), batch.estimate());
          batch.addAnswers();
        });
  }
}
