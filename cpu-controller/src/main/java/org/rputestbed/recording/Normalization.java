package org.rputestbed.recording;

import java.util.Locale;

/** How a channel's path loss is taken out. */
public enum Normalization {
  /** The channel is used as given. */
  NONE,
  /** One factor brings the mean power of all entries to 1. Strong users stay strong. */
  OVERALL,
  /** A factor for each user brings its mean power, over all antennas and blocks, to 1. */
  USER;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
