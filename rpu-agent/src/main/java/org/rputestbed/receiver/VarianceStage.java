package org.rputestbed.receiver;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;
import org.rputestbed.planes.Planes;

/** One agent's part in {@link VarianceTracking}. The batch's memory holds η. */
final class VarianceStage implements Stage {
  /** How far one update may shrink a variance before rounding could make it negative. */
  private static final double SMALLEST_RATIO = 1e-15;

  private final Site site;
  private final Observation observation;
  private final int users;
  private final double[] tau;
  private double[] sent;

  VarianceStage(Site site, Planes channel) {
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
      // No agent's contribution is negative, so only rounding could take 1/v' below the prior's 1.
      without[k] = 1 / Math.max(1, 1 / received[k] - tau[k]);
      prior.setReal(k, k, without[k]);
    }
    Observation.Update update = observation.of(prior);
    double[] after = Matrices.diagonal(update.covariance());
    for (int k = 0; k < users; k++) {
      after[k] = Math.max(SMALLEST_RATIO * without[k], Math.min(without[k], after[k]));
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
          for (int k = 0; k < users; k++) {
            x.scaleRow(k, (float) (without[k] / received[k]));
            x.addToRow(k, (float) -without[k], eta);
            eta.scaleRow(k, 0);
            eta.addToRow(k, (float) (-1 / without[k]), x);
          }
          update.step().accept(batch);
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
      joint[k] = 1 / Math.max(1, precision);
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
}
