package org.rputestbed.receiver;

import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.rputestbed.planes.Planes;

/** Matrices as the flat lists of real numbers that cross a link once a block. */
final class Notes {
  private Notes() {}

  /** Row by row, each value as its real and then its imaginary part. */
  static double[] of(Planes matrix) {
    return Matrices.of(matrix).data;
  }

  static ZMatrixRMaj matrix(double[] note, int columns) {
    return new ZMatrixRMaj(note.length / (2 * columns), columns, true, note);
  }

  static Planes planes(double[] note, int columns) {
    Planes planes = new Planes(note.length / (2 * columns), columns);
    for (int i = 0; i < note.length / 2; i++) {
      planes.re(i / columns)[i % columns] = (float) note[2 * i];
      planes.im(i / columns)[i % columns] = (float) note[2 * i + 1];
    }
    return planes;
  }

  /** K² numbers, row by row: real parts on and above the diagonal, imaginary parts below it. */
  static double[] ofHermitian(ZMatrixRMaj matrix) {
    int size = matrix.numRows;
    double[] note = new double[size * size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        note[i * size + j] = j >= i ? matrix.getReal(i, j) : matrix.getImag(i, j);
      }
    }
    return note;
  }

  static ZMatrixRMaj hermitian(double[] note, int size) {
    ZMatrixRMaj matrix = new ZMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      matrix.set(i, i, note[i * size + i], 0);
      for (int j = 0; j < i; j++) {
        matrix.set(i, j, note[j * size + i], note[i * size + j]);
        matrix.set(j, i, note[j * size + i], -note[i * size + j]);
      }
    }
    return matrix;
  }

  /** Adds the children's notes to this agent's own, in place. */
  static double[] sum(double[] own, List<double[]> notes) {
    for (double[] note : notes) {
      for (int i = 0; i < own.length; i++) {
        own[i] += note[i];
      }
    }
    return own;
  }
}
