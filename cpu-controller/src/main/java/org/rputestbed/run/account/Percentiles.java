package org.rputestbed.run.account;

import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;
import org.HdrHistogram.SingleWriterRecorder;
import org.jspecify.annotations.Nullable;

/** The distribution of whole values, in bounded memory. One thread adds, and any may read. */
final class Percentiles {
  private static final int LAST = 100;

  private final SingleWriterRecorder recent;
  private final Histogram counts;
  private @Nullable Histogram spare;

  /** Values are told apart to so many significant digits. */
  Percentiles(int digits) {
    recent = new SingleWriterRecorder(digits);
    counts = new Histogram(digits);
  }

  void add(long value) {
    recent.recordValue(value);
  }

  /** For p from 0 to 100, the least value that p% of all do not exceed. It takes one pass. */
  synchronized List<Long> all() {
    spare = recent.getIntervalHistogram(spare);
    counts.add(spare);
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
