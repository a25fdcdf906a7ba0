package org.rputestbed.receiver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_ZDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;

/** The per-block algebra, in double precision on EJML. No method changes its arguments. */
final class Matrices {
  private Matrices() {}

  static ZMatrixRMaj of(Planes planes) {
    ZMatrixRMaj matrix = new ZMatrixRMaj(planes.rows(), planes.columns());
    for (int row = 0; row < planes.rows(); row++) {
      for (int column = 0; column < planes.columns(); column++) {
        matrix.set(row, column, planes.re(row)[column], planes.im(row)[column]);
      }
    }
    return matrix;
  }

  static Weights weights(ZMatrixRMaj matrix) {
    Weights weights = new Weights(matrix.numRows, matrix.numCols);
    for (int row = 0; row < matrix.numRows; row++) {
      for (int column = 0; column < matrix.numCols; column++) {
        weights.set(
            row, column, (float) matrix.getReal(row, column), (float) matrix.getImag(row, column));
      }
    }
    return weights;
  }

  static ZMatrixRMaj adjoint(ZMatrixRMaj a) {
    return CommonOps_ZDRM.transposeConjugate(a, null);
  }

  static ZMatrixRMaj times(ZMatrixRMaj a, ZMatrixRMaj b) {
    ZMatrixRMaj product = new ZMatrixRMaj(a.numRows, b.numCols);
    if (a.numCols > 0) {
      CommonOps_ZDRM.mult(a, b, product);
    }
    return product;
  }

  /** AᴴA. */
  static ZMatrixRMaj gram(ZMatrixRMaj a) {
    return times(adjoint(a), a);
  }

  /** A + shift·I. */
  static ZMatrixRMaj shifted(ZMatrixRMaj a, double shift) {
    ZMatrixRMaj sum = a.copy();
    for (int i = 0; i < a.numRows; i++) {
      sum.setReal(i, i, sum.getReal(i, i) + shift);
    }
    return sum;
  }

  /** The X with AX = B. */
  static ZMatrixRMaj solve(ZMatrixRMaj a, ZMatrixRMaj b) {
    LinearSolverDense<ZMatrixRMaj> solver = LinearSolverFactory_ZDRM.lu(a.numRows);
    ZMatrixRMaj x = new ZMatrixRMaj(a.numCols, b.numCols);
    solver.setA(a.copy());
    solver.solve(b.copy(), x);
    return x;
  }

  static ZMatrixRMaj inverse(ZMatrixRMaj a) {
    return solve(a, CommonOps_ZDRM.identity(a.numRows));
  }

  static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** The real part of the diagonal of AB. */
  static double[] diagonalOfProduct(ZMatrixRMaj a, ZMatrixRMaj b) {
    double[] diagonal = new double[a.numRows];
    for (int i = 0; i < a.numRows; i++) {
      for (int j = 0; j < a.numCols; j++) {
        diagonal[i] += a.getReal(i, j) * b.getReal(j, i) - a.getImag(i, j) * b.getImag(j, i);
      }
    }
    return diagonal;
  }

  static double[] diagonal(ZMatrixRMaj a) {
    return IntStream.range(0, a.numRows).mapToDouble(i -> a.getReal(i, i)).toArray();
  }

  /** Each row divided by its divisor. A row whose divisor is not positive becomes 0. */
  static ZMatrixRMaj rowsDivided(ZMatrixRMaj a, double[] divisors) {
    ZMatrixRMaj result = new ZMatrixRMaj(a.numRows, a.numCols);
    for (int i = 0; i < a.getDataLength(); i++) {
      double divisor = divisors[i / a.getRowStride()];
      result.data[i] = divisor > 0 ? a.data[i] / divisor : 0;
    }
    return result;
  }
}
