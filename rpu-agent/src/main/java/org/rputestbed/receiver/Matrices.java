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

  /**
   * The inverse of a Hermitian matrix that is safely positive definite, by sweeping each pivot in
   * turn over the lower triangle. That is several times quicker than EJML's complex solvers.
   */
  static ZMatrixRMaj inverseOfPositive(ZMatrixRMaj a) {
    int size = a.numRows;
    ZMatrixRMaj result = a.copy();
    double[] values = result.data;
    double[] column = new double[2 * size];
    for (int pivot = 0; pivot < size; pivot++) {
      for (int i = 0; i < size; i++) {
        int at = 2 * (Math.max(i, pivot) * size + Math.min(i, pivot));
        column[2 * i] = values[at];
        column[2 * i + 1] = i < pivot ? -values[at + 1] : values[at + 1];
      }
      double reciprocal = 1 / column[2 * pivot];
      for (int i = 0; i < size; i++) {
        double re = column[2 * i] * reciprocal;
        double im = column[2 * i + 1] * reciprocal;
        for (int j = 0, at = 2 * i * size; j <= 2 * i; j += 2, at += 2) {
          values[at] -= re * column[j] + im * column[j + 1];
          values[at + 1] -= im * column[j] - re * column[j + 1];
        }
      }
      for (int i = 0; i < size; i++) {
        int at = 2 * (Math.max(i, pivot) * size + Math.min(i, pivot));
        values[at] = reciprocal * column[2 * i];
        values[at + 1] = (i < pivot ? -reciprocal : reciprocal) * column[2 * i + 1];
      }
      result.set(pivot, pivot, -reciprocal, 0);
    }
    // The sweeps leave the negative of the inverse.
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double re = -result.getReal(i, j);
        double im = i == j ? 0 : -result.getImag(i, j);
        result.set(i, j, re, im);
        result.set(j, i, re, -im);
      }
    }
    return result;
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
