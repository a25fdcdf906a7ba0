package org.rputestbed.receiver;

import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;

/**
 * {@code gram-mmse} (Jeon et al., arXiv 1808.04473): the agents sum G = HₐᴴHₐ once a block and z =
 * Hₐᴴyₐ for each vector. The root solves (G + ξI)⁻¹z and unbiases it, which equals {@code mmse}.
 */
final class GramMmse implements Receiver {
  /** Eigenvalues this far below the strongest user's power count as 0 when G lacks rank. */
  private static final double NULL_SPACE = 1e-10;

  @Override
  public String name() {
    return "gram-mmse";
  }

  @Override
  public Set<Feature> features() {
    return Set.of(Feature.TREES);
  }

  @Override
  public Flow flow(Scenario scenario) {
    return Flow.UP;
  }

  @Override
  public Sizes sizes(Scenario scenario, int antennasBehind) {
    return new Sizes(scenario.users(), 0, scenario.users() * scenario.users(), false);
  }

  @Override
  public Stage prepare(Site site, Planes channel) {
    int users = channel.columns();
    return new MatchedFilterStage(
        site.kernel(), channel, Notes.ofHermitian(Matrices.gram(Matrices.of(channel)))) {
      @Override
      public Consumer<Batch> finish(double[] note) {
        Weights weights =
            Matrices.weights(equalizer(Notes.hermitian(note, users), site.scenario().noise()));
        return batch -> {
          Planes result = batch.scratch(users);
          site.kernel().multiply(weights, batch.estimate(), result);
          batch.estimate().setRows(0, result);
        };
      }
    };
  }

  private static ZMatrixRMaj equalizer(ZMatrixRMaj gram, double noise) {
    ZMatrixRMaj range = CommonOps_ZDRM.identity(gram.numRows);
    boolean lacksRank = !Rank.isFull(gram);
    if (lacksRank) {
      // z has no part in G's null space but its float32 rounding, which 1/ξ would magnify.
      double strongest = Arrays.stream(Matrices.diagonal(gram)).max().orElseThrow();
      // The projector is Hermitian, but a solve leaves its rounding in the null space's rows, which
      // 1/ξ would magnify in turn. The adjoint has it in the columns, where it meets only z's.
      range =
          Matrices.adjoint(Matrices.solve(Matrices.shifted(gram, NULL_SPACE * strongest), gram));
    }
    ZMatrixRMaj biased =
        Matrices.solve(Matrices.shifted(gram, Rank.resolvable(noise, gram)), range);
    if (lacksRank) {
      biased = Matrices.times(range, biased);
    }
    return Matrices.rowsDivided(biased, Matrices.diagonalOfProduct(biased, gram));
  }
}
