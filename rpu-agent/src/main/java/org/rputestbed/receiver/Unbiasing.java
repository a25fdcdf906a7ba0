package org.rputestbed.receiver;

import java.util.Arrays;
import java.util.function.Consumer;

/** The last step of the receivers that divide each user's estimate by that user's gain. */
final class Unbiasing {
  private Unbiasing() {}

  /** A user with no gain, or too little to divide by in float32, gets the estimate 0. */
  static Consumer<Batch> dividingBy(double[] gains) {
    return batch -> {
      for (int user = 0; user < gains.length; user++) {
        batch
            .estimate()
            .scaleRow(user, gains[user] > Float.MIN_NORMAL ? (float) (1 / gains[user]) : 0);
      }
    };
  }

  /** For an MMSE estimate with error variance v, the gain is 1 − v. */
  static Consumer<Batch> ofVariances(double[] variances) {
    return dividingBy(Arrays.stream(variances).map(variance -> 1 - variance).toArray());
  }
}
