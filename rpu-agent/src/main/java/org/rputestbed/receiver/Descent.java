package org.rputestbed.receiver;

import java.util.Arrays;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.planes.Planes;

/**
 * The root's part in {@link ConjugateGradients}, on a batch's memory. For each vector:
 *
 * <pre>
 * q = Gp + ξp     α = ‖r‖² / pᴴq     x += αp     r' = r − αq     p = r' + p·‖r'‖² / ‖r‖²
 * </pre>
 *
 * <p>Each vector is solved for Hᴴy / ‖Hᴴy‖ and scaled back at the end, which keeps the squares
 * within float32.
 */
final class Descent {
  /** A smaller ‖r‖² is rounding, and further steps would magnify its part in G's null space. */
  private static final float CONVERGED = 1e-12f;

  private final Kernel kernel;
  private final double noise;
  private final Planes x;
  private final Planes r;
  private final Planes p;

  /** ‖Hᴴy‖. */
  private final float[] lengths;

  /** ‖r‖². */
  private final float[] energies;

  Descent(Site site, Planes memory) {
    int users = site.scenario().users();
    this.kernel = site.kernel();
    this.noise = site.scenario().noise();
    this.x = memory.slice(0, users);
    this.r = memory.slice(users, users);
    this.p = memory.slice(2 * users, users);
    this.lengths = memory.re(3 * users);
    this.energies = memory.im(3 * users);
  }

  /** The memory that it needs. */
  static int rows(int users) {
    return 3 * users + 1;
  }

  Planes direction() {
    return p;
  }

  /** From x = 0, with r = p = Hᴴy. */
  void start(Planes matched) {
    kernel.dotColumns(matched, matched, lengths);
    float[] inverses = forEachVector(0);
    for (int v = 0; v < x.columns(); v++) {
      lengths[v] = (float) Math.sqrt(lengths[v]);
      inverses[v] = lengths[v] > 0 ? 1 / lengths[v] : 0;
    }
    kernel.mixColumns(inverses, matched, forEachVector(0), r);
    kernel.dotColumns(r, r, energies);
    p.setRows(0, r);
  }

  /** One step. {@code q} comes as Gp, and is overwritten. */
  void step(Planes q) {
    kernel.mixRows(Matrices.filled(q.rows(), noise), p, Matrices.filled(q.rows(), 1), q);
    float[] ones = forEachVector(1);
    float[] alpha = forEachVector(0);
    float[] minusAlpha = forEachVector(0);
    kernel.dotColumns(p, q, alpha);
    for (int v = 0; v < x.columns(); v++) {
      // Only rounding, as on narrow links, can make pᴴq negative.
      alpha[v] = energies[v] > CONVERGED && alpha[v] > 0 ? energies[v] / alpha[v] : 0;
      minusAlpha[v] = -alpha[v];
    }
    kernel.mixColumns(alpha, p, ones, x);
    kernel.mixColumns(minusAlpha, q, ones, r);
    float[] beta = energies.clone();
    kernel.dotColumns(r, r, energies);
    for (int v = 0; v < x.columns(); v++) {
      beta[v] = alpha[v] > 0 ? energies[v] / beta[v] : 0;
    }
    kernel.mixColumns(ones, r, beta, p);
  }

  void solution(Planes out) {
    kernel.mixColumns(lengths, x, forEachVector(0), out);
  }

  private float[] forEachVector(float value) {
    float[] values = new float[Planes.padded(x.columns())];
    Arrays.fill(values, value);
    return values;
  }
}
