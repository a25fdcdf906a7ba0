package org.rputestbed.receiver;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rputestbed.signal.Modulation;

/**
 * s(w) = max(mmse(w), w/4), where mmse(w) is the mean of Var[x | r] for r = x + CN(0, w) and x from
 * a constellation. It is tabulated once, over the range in which mmse(w) can be the greater.
 */
final class SymbolError {
  private static final double FLOOR = 0.25;
  private static final int POINTS = 400;
  private static final Map<Modulation, SymbolError> TABLES = new ConcurrentHashMap<>();

  /** mmse(w) / w, evenly in ln w. */
  private final double[] shares = new double[POINTS];

  private final double first;
  private final double spacing;

  private SymbolError(Modulation modulation) {
    // Below this the levels are 8 deviations apart. Above 4, w/4 exceeds the symbols' power.
    this.first = Math.log(Math.pow(modulation.halfStep(), 2) / 8);
    this.spacing = (Math.log(1 / FLOOR) - first) / (POINTS - 1);
    for (int i = 0; i < POINTS; i++) {
      double w = Math.exp(first + i * spacing);
      shares[i] = mmse(modulation, w) / w;
    }
  }

  static SymbolError of(Modulation modulation) {
    return TABLES.computeIfAbsent(modulation, SymbolError::new);
  }

  double at(double w) {
    double place = (Math.log(w) - first) / spacing;
    if (!(place >= 0 && place < POINTS - 1)) {
      return FLOOR * w;
    }
    int below = (int) place;
    return w
        * Math.max(FLOOR, shares[below] + (place - below) * (shares[below + 1] - shares[below]));
  }

  /** The midpoint rule over the positive half of one axis, which is a quarter of the whole. */
  private static double mmse(Modulation modulation, double w) {
    int levels = modulation.levels();
    double deviation = Math.sqrt(w / 2);
    double width = deviation / 4;
    double sum = 0;
    for (int i = 0; i * width < modulation.amplitude(levels - 1) + 6 * deviation; i++) {
      double total = 0;
      double moment = 0;
      double square = 0;
      for (int level = 0; level < levels; level++) {
        double distance = (i + 0.5) * width - modulation.amplitude(level);
        double weight = Math.exp(-distance * distance / w);
        total += weight;
        moment += weight * distance;
        square += weight * distance * distance;
      }
      sum += square - moment * moment / total;
    }
    return 4 * sum * width / (levels * Math.sqrt(Math.PI * w));
  }
}
