package org.rputestbed.receiver;

import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;

/** What one agent's samples add to a Gaussian belief about x: a Kalman update. */
final class Observation {
  /**
   * @param covariance the error covariance after the update
   * @param step x += G·(y − Hx), with G the Kalman gain
   */
  record Update(ZMatrixRMaj covariance, Consumer<Batch> step) {}

  /** Noise this far below the strongest user's power is lost in the rounding of the covariance. */
  private static final double FAINTEST_NOISE = 1e-11;

  private final Site site;
  private final double noise;
  private final ZMatrixRMaj h;
  private final ZMatrixRMaj adjoint;
  private final Weights minusH;

  Observation(Site site, Planes channel) {
    this.site = site;
    this.h = Matrices.of(channel);
    this.adjoint = Matrices.adjoint(h);
    this.minusH = Weights.of(channel, -1);
    double strongest = Arrays.stream(Matrices.diagonalOfProduct(adjoint, h)).max().orElse(0);
    this.noise = Math.max(site.scenario().noise(), FAINTEST_NOISE * strongest);
  }

  /** The update of a belief with error covariance {@code p}. */
  Update of(ZMatrixRMaj p) {
    if (h.numRows == 0) {
      return new Update(p, batch -> {});
    }

    ZMatrixRMaj pAdjoint = Matrices.times(p, adjoint);
    ZMatrixRMaj gain;
    ZMatrixRMaj after = new ZMatrixRMaj(p.numRows, p.numCols);
    if (h.numRows < h.numCols) {
      // With fewer antennas than users, the matrix inversion lemma makes the solve the small one.
      ZMatrixRMaj hp = Matrices.adjoint(pAdjoint);
      gain =
          Matrices.adjoint(
              Matrices.solve(Matrices.shifted(Matrices.times(h, pAdjoint), noise), hp));
      CommonOps_ZDRM.subtract(p, Matrices.times(gain, hp), after);
    } else {
      ZMatrixRMaj system = Matrices.shifted(Matrices.times(pAdjoint, h), noise);
      gain = Matrices.solve(system, pAdjoint);
      after = Matrices.solve(system, p);
      CommonOps_ZDRM.scale(noise, 0, after);
    }
    Weights weights = Matrices.weights(gain);
    return new Update(after, batch -> correct(batch, weights));
  }

  private void correct(Batch batch, Weights gain) {
    Planes residual = batch.scratch(h.numRows);
    residual.setRows(0, batch.samples());
    site.kernel().multiplyAdd(minusH, batch.estimate(), residual);
    site.kernel().multiplyAdd(gain, residual, batch.estimate());
  }
}
