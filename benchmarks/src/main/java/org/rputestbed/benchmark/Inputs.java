package org.rputestbed.benchmark;

import java.util.SplittableRandom;
import org.rputestbed.planes.Planes;
import org.rputestbed.signal.Modulation;
import org.rputestbed.signal.SignalRequest;

/** The default run's shape, filled with noise. */
final class Inputs {
  static final int ANTENNAS = 128;
  static final int USERS = 16;
  static final int VECTORS = 168;
  static final int SHARES = 4;

  private Inputs() {}

  static SignalRequest signals() {
    return new SignalRequest(ANTENNAS, USERS, null, VECTORS, 0, Modulation.QAM16, 1);
  }

  static Planes noise(int rows, int columns) {
    SplittableRandom random = new SplittableRandom(31L * rows + columns);
    Planes planes = new Planes(rows, columns);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        planes.re(row)[column] = (float) random.nextGaussian();
        planes.im(row)[column] = (float) random.nextGaussian();
      }
    }
    return planes;
  }

  /** The gains of sdk at λ = 1. */
  static float[] gains(Planes channel) {
    float[] gains = new float[channel.rows()];
    for (int m = 0; m < gains.length; m++) {
      gains[m] = (float) (1 / channel.rowEnergy(m));
    }
    return gains;
  }
}
