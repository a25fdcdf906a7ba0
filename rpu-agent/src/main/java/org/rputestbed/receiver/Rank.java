package org.rputestbed.receiver;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_ZDRM;
import org.ejml.dense.row.linsol.svd.SolvePseudoInverseSvd_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** What to do when users cannot be told apart: K > M, dead antennas, or equal columns. */
final class Rank {
  /** Above this, the normal equations still give float32 accuracy. */
  private static final double SMALLEST_PIVOT = 1e-4;

  /** Singular values this far below the largest are the rounding of a float32 channel. */
  private static final double SINGULAR = 1e-7;

  /** A noise power this far below the strongest user's is lost in the rounding of HᴴH + ξI. */
  private static final double FAINTEST_NOISE = 1e-9;

  /** Eigenvalues this far below the strongest user's power count as 0 when G lacks rank. */
  private static final double NULL_SPACE = 1e-10;

  private Rank() {}

  /**
   * The projector onto the range of a Gram matrix, if that lacks rank. Hᴴy has no part in the null
   * space but its float32 rounding, which 1/ξ would magnify.
   */
  static Optional<ZMatrixRMaj> range(ZMatrixRMaj gram) {
    if (isFull(gram)) {
      return Optional.empty();
    }
    double strongest = Arrays.stream(Matrices.diagonal(gram)).max().orElseThrow();
    // The projector is Hermitian, but a solve leaves its rounding in the null space's rows, which
    // 1/ξ would magnify in turn. The adjoint has it in the columns, where it meets only Hᴴy's.
    return Optional.of(
        Matrices.adjoint(Matrices.solve(Matrices.shifted(gram, NULL_SPACE * strongest), gram)));
  }

  /**
   * The ξ to add to a Gram matrix. Where that lacks rank, only ξ makes the sum invertible, so it is
   * held above the rounding; the answer has long reached its limit for ξ → 0 by then.
   */
  static double resolvable(double noise, ZMatrixRMaj gram) {
    double faintest = FAINTEST_NOISE * Arrays.stream(Matrices.diagonal(gram)).max().orElse(0);
    return noise >= faintest || isFull(gram) ? noise : faintest;
  }

  /** A Gram matrix with 1 on the diagonal for each user whom no antenna sees. */
  static ZMatrixRMaj withUnseenSetAside(ZMatrixRMaj gram) {
    ZMatrixRMaj result = gram.copy();
    for (int i = 0; i < gram.numRows; i++) {
      if (gram.getReal(i, i) == 0) {
        result.setReal(i, i, 1);
      }
    }
    return result;
  }

  /** Whether the seen users' columns are safely independent, whatever their powers. */
  static boolean isFull(ZMatrixRMaj gram) {
    ZMatrixRMaj seen = withUnseenSetAside(gram);
    double[] powers = Matrices.diagonal(seen);
    CholeskyDecomposition_F64<ZMatrixRMaj> cholesky =
        DecompositionFactory_ZDRM.chol(seen.numRows, true);
    if (!cholesky.decompose(seen)) {
      return false;
    }
    double[] pivots = Matrices.diagonal(cholesky.getT(null));
    return IntStream.range(0, pivots.length)
        .allMatch(i -> pivots[i] > SMALLEST_PIVOT * Math.sqrt(powers[i]));
  }

  /** The Moore-Penrose inverse. EJML has no complex SVD, so it goes through [Re −Im; Im Re]. */
  static ZMatrixRMaj pseudoInverse(ZMatrixRMaj a) {
    int rows = a.numRows;
    int columns = a.numCols;
    DMatrixRMaj real = new DMatrixRMaj(2 * rows, 2 * columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        real.set(i, j, a.getReal(i, j));
        real.set(i, columns + j, -a.getImag(i, j));
        real.set(rows + i, j, a.getImag(i, j));
        real.set(rows + i, columns + j, a.getReal(i, j));
      }
    }
    SolvePseudoInverseSvd_DDRM solver = new SolvePseudoInverseSvd_DDRM(real.numRows, real.numCols);
    // EJML multiplies its threshold by the longer side.
    solver.setThreshold(SINGULAR / Math.max(real.numRows, real.numCols));
    if (!solver.setA(real)) {
      throw new ArithmeticException("the SVD of the channel did not converge");
    }
    DMatrixRMaj inverse = new DMatrixRMaj(real.numCols, real.numRows);
    solver.invert(inverse);
    ZMatrixRMaj result = new ZMatrixRMaj(/* numRows= */ columns, /* numCols= */ rows);
    for (int i = 0; i < columns; i++) {
      for (int j = 0; j < rows; j++) {
        result.set(i, j, inverse.get(i, j), inverse.get(columns + i, j));
      }
    }
    return result;
  }
}
