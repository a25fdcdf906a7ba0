package org.rputestbed.recording;

import java.util.Locale;

/** What an axis of a user's array stands for. */
enum AxisRole {
  BLOCK,
  ANTENNA,
  USER,
  VECTOR,
  PILOT,
  /** The real part, then the imaginary part. */
  PART;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
