package org.rputestbed.run.account;

import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;

/** The distribution of any number of whole values, in bounded memory. */
final class Percentiles {
  private static final int LAST = 100;

  private final Histogram counts;

  /** Values are told apart to so many significant digits. */
  Percentiles(int digits) {
    counts = new Histogram(digits);
  }

  void add(long value) {
    counts.recordValue(value);
  }

  /** For p from 0 to 100, the least value that p% of all do not exceed. It takes one pass. */
  List<Long> all() {
    List<Long> values = new ArrayList<>();
    for (HistogramIterationValue step : counts.recordedValues()) {
      long reached = LAST * step.getTotalCountToThisValue() / counts.getTotalCount();
      while (values.size() <= reached) {
        values.add(counts.medianEquivalentValue(step.getValueIteratedTo()));
      }
    }
    return values;
  }
}
