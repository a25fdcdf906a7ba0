package org.rputestbed.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.lab.Shape;
import org.rputestbed.planes.Planes;
import org.rputestbed.signal.Block;
import org.rputestbed.signal.Draw;
import org.rputestbed.signal.Modulation;
import org.rputestbed.signal.SignalRequest;

/** The linear receivers against an SVD in double precision, from the least SNR to the most. */
@Timeout(120)
class MmseRangeTest {
  private static final int VECTORS = 8;

  private record Svd(DMatrixRMaj u, DGrowArray values, DMatrixRMaj vt) {}

  @ParameterizedTest
  @CsvSource({
    "32, 8, independent",
    "8, 8, independent",
    "8, 16, independent",
    "1, 5, independent",
    "16, 6, twin users",
    "6, 9, twin antennas",
    "12, 6, twin users and one unseen"
  })
  void everyValueIsRightAtEverySnr(int antennas, int users, String columns) {
    for (int snrDb : new int[] {-200, -60, -30, 0, 30, 60, 100, 200}) {
      Block block = block(antennas, users, columns, snrDb);
      double noise = Math.pow(10, -snrDb / 10.0);
      Svd svd = new Svd(new DMatrixRMaj(1, 1), new DGrowArray(), new DMatrixRMaj(1, 1));
      SingularOps_DDRM.svd(real(block.channel()), svd.u(), svd.values(), svd.vt());
      for (String receiver : List.of("rzf", "mmse", "gram-mmse", "seq-mmse")) {
        if (receiver.equals("seq-mmse") && snrDb == -200) {
          continue; // Its gain, 1 − v, is below the rounding of v. The manual gives that limit.
        }
        Estimates actual =
            Estimates.of(
                SharedAgents.lab(3, Shape.CHAIN),
                SharedAgents.settings(receiver).snrDb(snrDb),
                new Blocks(List.of(block)));
        // Hᴴy in float32 is magnified by the square of the condition number, all else by that
        // itself.
        double condition = condition(svd, noise);
        double tolerance =
            1e-5 + 1e-6 * (receiver.equals("gram-mmse") ? condition * condition : condition);
        assertThat(
                Estimates.distance(
                    actual.vectors, expected(svd, block, noise, !receiver.equals("rzf"))))
            .as("%s at %d dB", receiver, snrDb)
            .isLessThan(tolerance);
      }
    }
  }

  private static Block block(int antennas, int users, String columns, int snrDb) {
    Planes channel = Blocks.drawn(1, antennas, users, users, 1, 0, 3).block(0).channel();
    for (int m = 0; m < antennas; m++) {
      for (float[] row : List.of(channel.re(m), channel.im(m))) {
        row[1] = columns.startsWith("twin users") ? row[0] : row[1];
        row[2] = columns.endsWith("unseen") ? 0 : row[2];
      }
    }
    if (columns.equals("twin antennas")) {
      channel.setRows(1, channel.slice(0, 1));
    }
    return Draw.over(
        channel, 0, VECTORS, new SignalRequest(null, null, null, null, snrDb, Modulation.QAM16, 1));
  }

  /** [Re −Im; Im Re]. */
  private static DMatrixRMaj real(Planes planes) {
    int rows = planes.rows();
    int columns = planes.columns();
    DMatrixRMaj real = new DMatrixRMaj(2 * rows, 2 * columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        real.set(i, j, planes.re(i)[j]);
        real.set(rows + i, columns + j, planes.re(i)[j]);
        real.set(rows + i, j, planes.im(i)[j]);
        real.set(i, columns + j, -planes.im(i)[j]);
      }
    }
    return real;
  }

  private static double[] singular(Svd svd) {
    return Arrays.stream(svd.values().data, 0, svd.values().length)
        .map(value -> value < 1e-10 ? 0 : value)
        .toArray();
  }

  private static double condition(Svd svd, double noise) {
    var values = Arrays.stream(singular(svd)).filter(value -> value > 0).summaryStatistics();
    return Math.sqrt(
        (values.getMax() * values.getMax() + noise) / (values.getMin() * values.getMin() + noise));
  }

  private static List<float[]> expected(Svd svd, Block block, double noise, boolean unbiased) {
    double[] gains =
        Arrays.stream(singular(svd)).map(value -> value / (value * value + noise)).toArray();
    DMatrixRMaj scaled = CommonOps_DDRM.multTransA(svd.vt(), CommonOps_DDRM.diag(gains), null);
    DMatrixRMaj combiner = CommonOps_DDRM.multTransB(scaled, svd.u(), null);
    DMatrixRMaj response = CommonOps_DDRM.mult(combiner, real(block.channel()), null);
    DMatrixRMaj x = CommonOps_DDRM.mult(combiner, real(block.samples()), null);
    List<float[]> vectors = new ArrayList<>();
    for (int v = 0; v < VECTORS; v++) {
      float[] vector = new float[x.getNumRows()];
      for (int k = 0; k < vector.length; k++) {
        double gain = unbiased ? response.get(k, k) : 1;
        vector[k] = Math.abs(gain) < 1e-12 / (1 + noise) ? 0 : (float) (x.get(k, v) / gain);
      }
      vectors.add(vector);
    }
    return vectors;
  }
}
