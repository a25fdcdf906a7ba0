package org.rputestbed.setting;

import java.util.List;
import org.rputestbed.api.Internal;

/** The links that agents emulate, and the time that a vector may take over them. */
@Internal
public final class LinkSettings {
  public static final Setting<Double> LATENCY_BUDGET =
      Setting.of(
          "latency-budget",
          Measure.seconds(1e-6, 60),
          "latency budget",
          "Report the share of vectors that took longer, such as 2ms.");

  static final Settings.Subject SUBJECT =
      new Settings.Subject("Emulated links and latency", List.of(LATENCY_BUDGET));

  private LinkSettings() {}
}
