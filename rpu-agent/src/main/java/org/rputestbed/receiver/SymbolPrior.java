package org.rputestbed.receiver;

import org.rputestbed.planes.Planes;
import org.rputestbed.signal.Modulation;

/**
 * The constellation as a Gaussian prior, by expectation propagation (Céspedes et al., 2014) with
 * one variance for each user and block. It is a contribution (τ, η), at first (1, 0). Given an
 * unbiased estimate r with error variance w, and s = {@link SymbolError s(w)}:
 *
 * <pre>
 * z = E[x | r]        τ ← (τ + 1/s − 1/w) / 2        η ← (η + z/s − r/w) / 2
 * </pre>
 *
 * <p>τ is here. Each vector's η is the caller's, as the mean μ = η/τ, which float32 holds at any
 * SNR.
 */
final class SymbolPrior {
  /** Brings a batch's μ up to date with its r. */
  interface Update {
    void apply(Planes unbiased, Planes means, Planes scratch);
  }

  /** A user with less gain, 1 − τv, cannot be told from one whom no antenna sees. */
  private static final double LEAST_GAIN = 1e-9;

  private final Site site;
  private final double[] precisions;

  SymbolPrior(Site site) {
    this.site = site;
    this.precisions = Matrices.filled(site.scenario().users(), 1);
  }

  /** τ. */
  double[] precisions() {
    return precisions.clone();
  }

  /** Updates τ from each user's error variance v and gain 1 − τv, which make w = v / gain. */
  Update update(double[] variances, double[] gains) {
    Modulation modulation = site.scenario().modulation();
    SymbolError error = SymbolError.of(modulation);
    int users = precisions.length;
    double[] ones = Matrices.filled(users, 1);
    double[] w = ones.clone();
    double[] ofMean = ones.clone();
    double[] ofSymbol = new double[users];
    double[] ofEstimate = new double[users];
    for (int k = 0; k < users; k++) {
      if (gains[k] > LEAST_GAIN && variances[k] > 0) {
        w[k] = variances[k] / gains[k];
        double s = error.at(w[k]);
        double sum = precisions[k] + 1 / s - 1 / w[k];
        ofMean[k] = precisions[k] / sum;
        ofSymbol[k] = 1 / (s * sum);
        ofEstimate[k] = -1 / (w[k] * sum);
        precisions[k] = sum / 2;
      }
    }
    return (unbiased, means, symbols) -> {
      site.kernel()
          .softSymbols(modulation.levels(), 2 * modulation.halfStep(), w, unbiased, symbols);
      site.kernel().mixRows(ofSymbol, symbols, ofMean, means);
      site.kernel().mixRows(ofEstimate, unbiased, ones, means);
    };
  }
}
