package org.rputestbed.recording;

import java.util.function.IntToDoubleFunction;
import org.rputestbed.planes.Planes;

/** Part of a matrix in double precision, so that it can be scaled before it becomes float32. */
final class Tile {
  final int rows;
  final int columns;
  final long[] places;
  final double[] re;
  final double[] im;
  private final boolean byRows;

  /** The entries are kept row by row or column by column, whichever follows the file. */
  Tile(int rows, int columns, boolean byRows) {
    this.rows = rows;
    this.columns = columns;
    this.byRows = byRows;
    this.places = new long[rows * columns];
    this.re = new double[places.length];
    this.im = new double[places.length];
  }

  int entry(int row, int column) {
    return byRows ? row * columns + column : column * rows + row;
  }

  /** The first entry that is NaN or infinite, or -1. */
  int firstNotFinite() {
    for (int entry = 0; entry < re.length; entry++) {
      if (!Double.isFinite(re[entry]) || !Double.isFinite(im[entry])) {
        return entry;
      }
    }
    return -1;
  }

  double columnEnergy(int column) {
    double energy = 0;
    for (int row = 0; row < rows; row++) {
      int entry = entry(row, column);
      energy += re[entry] * re[entry] + im[entry] * im[entry];
    }
    return energy;
  }

  /** Writes the entries, each times its column's gain, to {@code out} from a column on. */
  void copyTo(Planes out, int firstColumn, IntToDoubleFunction gain) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        double factor = gain.applyAsDouble(firstColumn + column);
        out.re(row)[firstColumn + column] = (float) (factor * re[entry(row, column)]);
        out.im(row)[firstColumn + column] = (float) (factor * im[entry(row, column)]);
      }
    }
  }
}
