package org.rputestbed.receiver;

import java.util.List;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;

/**
 * One agent's part in {@link Admm}. The batch's memory holds the first cycle's z, which is the
 * samples' share of every later one, and below it λ + γz.
 */
final class AdmmStage implements Stage {
  private final Site site;
  private final int users;
  private final boolean bus;
  private final double step;
  private final double toConsensus;

  /** (G + ρI)⁻¹Hᴴ. */
  private final Weights onSamples;

  /** ρ·(G + ρI)⁻¹. */
  private final Weights onConsensus;

  AdmmStage(Site site, Planes channel) {
    Scenario scenario = site.scenario();
    double penalty = scenario.parameter(Admm.PENALTY);
    this.site = site;
    this.users = channel.columns();
    this.bus = channel.rows() == 0;
    this.step = scenario.parameter(Admm.STEP);
    this.toConsensus = 1 / (scenario.agents() + scenario.noise() / penalty);
    ZMatrixRMaj h = Matrices.of(channel);
    ZMatrixRMaj inverse = Matrices.inverse(Matrices.shifted(Matrices.gram(h), penalty));
    this.onSamples =
        bus
            ? new Weights(users, 0)
            : Matrices.weights(Matrices.times(inverse, Matrices.adjoint(h)));
    CommonOps_ZDRM.scale(penalty, 0, inverse);
    this.onConsensus = Matrices.weights(inverse);
  }

  @Override
  public Step down(int cycle, double[] note) {
    return Step.of(site.root() ? finish(note) : batch -> {});
  }

  @Override
  public Step up(int cycle, List<double[]> notes) {
    return Step.of(
        batch -> {
          if (bus) {
            batch.estimate().clear();
          } else if (cycle == 1) {
            start(batch);
          } else {
            iterate(batch);
          }
          batch.answers().forEach(answer -> mix(1, answer, 1, batch.estimate()));
        });
  }

  @Override
  public Consumer<Batch> finish(double[] note) {
    return batch -> mix(toConsensus, batch.estimate(), 0, batch.estimate());
  }

  private void start(Batch batch) {
    Planes z = batch.estimate();
    site.kernel().multiply(onSamples, batch.samples(), z);
    if (site.scenario().cycles() > 1) {
      batch.memory().setRows(0, z);
      mix(step, z, 0, batch.memory().slice(users, users));
    }
  }

  /** The estimate comes as s, and leaves as z + λ. */
  private void iterate(Batch batch) {
    Planes message = batch.estimate();
    Planes lambda = batch.memory().slice(users, users);
    mix(-step, message, 1, lambda);
    mix(-1, lambda, 1, message);
    Planes z = batch.scratch(users);
    z.setRows(0, batch.memory().slice(0, users));
    site.kernel().multiplyAdd(onConsensus, message, z);
    message.setRows(0, z);
    mix(1, lambda, 1, message);
    mix(step, z, 1, lambda);
  }

  /** out = a·in + b·out. */
  private void mix(double a, Planes in, double b, Planes out) {
    site.kernel().mixRows(Matrices.filled(users, a), in, Matrices.filled(users, b), out);
  }
}
