package org.rputestbed.receiver;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;
import org.rputestbed.planes.Planes;

/** One agent's part in {@link VarianceTracking}. The first K rows of the batch's memory hold η. */
final class VarianceStage implements Stage {
  /** How far one update may shrink a variance before rounding could make it negative. */
  private static final double SMALLEST_RATIO = 1e-15;

  private final Site site;
  private final Observation observation;
  private final int users;
  private final double[] tau;
  private final boolean unitPrior;
  private double[] sent;

  /** Without {@code unitPrior}, the root changes the prior, and the others do not know its τ. */
  VarianceStage(Site site, Planes channel, boolean unitPrior) {
    this.unitPrior = unitPrior;
    this.site = site;
    this.observation = new Observation(site, channel);
    this.users = channel.columns();
    this.tau = new double[users];
    this.sent = new double[users];
    Arrays.fill(sent, 1);
  }

  @Override
  public Step down(int cycle, double[] note) {
    double[] received = note.length == 0 ? sent : note;
    double[] without = new double[users];
    ZMatrixRMaj prior = new ZMatrixRMaj(users, users);
    for (int k = 0; k < users; k++) {
      without[k] = 1 / Math.max(leastPrecision(received[k]), 1 / received[k] - tau[k]);
      prior.setReal(k, k, without[k]);
    }
    Observation.Update update = observation.of(prior);
    double[] after = Matrices.diagonal(update.covariance());
    for (int k = 0; k < users; k++) {
      after[k] = Math.max(SMALLEST_RATIO * without[k], Math.min(without[k], after[k]));
    }
    // Above the first branching an agent corrects what the branches overshoot, so it is not damped.
    double damping =
        cycle == 1 || site.pathWeight() >= 1 ? 0 : VarianceTracking.damping(site.scenario());
    double[] ofReceived = new double[users];
    double[] ofNew = new double[users];
    for (int k = 0; k < users; k++) {
      if (damping > 0) {
        // Mixing the contributions is mixing the beliefs before and after, in (1/v, x/v).
        double mixed = 1 / ((1 - damping) / after[k] + damping / received[k]);
        ofReceived[k] = mixed * damping / received[k];
        ofNew[k] = 1 - ofReceived[k];
        after[k] = mixed;
      }
      tau[k] = 1 / after[k] - 1 / without[k];
    }
    sent = after;
    if (site.scenario().cycles() == 1) {
      return new Step(after, update.step());
    }
    return new Step(
        after,
        batch -> {
          Planes x = batch.estimate();
          Planes eta = batch.memory();
          Planes before = damping > 0 ? batch.scratch(users) : null;
          if (before != null) {
            before.setRows(0, x);
          }
          for (int k = 0; k < users; k++) {
            x.scaleRow(k, (float) (without[k] / received[k]));
            x.addToRow(k, (float) -without[k], eta);
            eta.scaleRow(k, 0);
            eta.addToRow(k, (float) (-1 / without[k]), x);
          }
          update.step().accept(batch);
          if (before != null) {
            site.kernel().mixRows(ofReceived, before, ofNew, x);
          }
          for (int k = 0; k < users; k++) {
            eta.addToRow(k, (float) (1 / after[k]), x);
          }
        });
  }

  @Override
  public Step up(int cycle, List<double[]> notes) {
    double[] own = sent;
    if (notes.size() <= 1) {
      return new Step(notes.isEmpty() ? own : notes.get(0), batch -> batch.pool(site.weights()));
    }
    int surplus = notes.size() - 1;
    double[] joint = new double[users];
    for (int k = 0; k < users; k++) {
      double precision = -surplus / own[k];
      for (double[] child : notes) {
        precision += 1 / child[k];
      }
      joint[k] = 1 / Math.max(leastPrecision(own[k]), precision);
    }
    return new Step(
        joint,
        batch -> {
          for (int k = 0; k < users; k++) {
            batch.estimate().scaleRow(k, (float) (-surplus * joint[k] / own[k]));
            for (int child = 0; child < notes.size(); child++) {
              batch
                  .estimate()
                  .addToRow(
                      k, (float) (joint[k] / notes.get(child)[k]), batch.answers().get(child));
            }
          }
        });
  }

  @Override
  public Consumer<Batch> finish(double[] note) {
    return Unbiasing.ofVariances(note);
  }

  /** No contribution is negative, so only rounding could take a precision below the prior's. */
  private double leastPrecision(double variance) {
    return unitPrior ? 1 : SMALLEST_RATIO / variance;
  }
}
