package org.rputestbed.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rputestbed.signal.Modulation;

class SymbolErrorTest {
  /** The mean of |x − E[x | r]|² over the symbols and the noise, which is another integral. */
  private static double squaredError(Modulation modulation, double w) {
    int levels = modulation.levels();
    double sum = 0;
    for (int sent = 0; sent < levels; sent++) {
      for (int i = -80; i <= 80; i++) {
        double noise = i / 10.0;
        double r = modulation.amplitude(sent) + noise * Math.sqrt(w / 2);
        double total = 0;
        double moment = 0;
        for (int level = 0; level < levels; level++) {
          double weight = Math.exp(-Math.pow(r - modulation.amplitude(level), 2) / w);
          total += weight;
          moment += weight * modulation.amplitude(level);
        }
        double error = moment / total - modulation.amplitude(sent);
        sum += error * error * Math.exp(-noise * noise / 2) / Math.sqrt(2 * Math.PI) / 10;
      }
    }
    return 2 * sum / levels;
  }

  @ParameterizedTest
  @EnumSource
  void theTableIsTheMeanSquaredErrorAboveItsFloor(Modulation modulation) {
    for (double w = 1e-5; w < 1e3; w *= 1.37) {
      assertThat(SymbolError.of(modulation).at(w))
          .as("w = %g", w)
          .isCloseTo(Math.max(w / 4, squaredError(modulation, w)), withinPercentage(0.03));
    }
  }
}
