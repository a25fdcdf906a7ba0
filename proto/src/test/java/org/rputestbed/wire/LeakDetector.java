package org.rputestbed.wire;

import io.netty.util.ResourceLeakDetector;

/** Hands leaks to {@link LeakCheck}. Netty makes these by reflection. */
public final class LeakDetector<T> extends ResourceLeakDetector<T> {
  public LeakDetector(Class<?> type, int samplingInterval) {
    super(type, samplingInterval);
  }

  public LeakDetector(Class<?> type, int samplingInterval, long unused) {
    this(type, samplingInterval);
  }

  @Override
  protected boolean needReport() {
    return true;
  }

  @Override
  protected void reportTracedLeak(String type, String records) {
    LeakCheck.LEAKS.add(type + records);
  }

  @Override
  protected void reportUntracedLeak(String type) {
    LeakCheck.LEAKS.add(type);
  }
}
