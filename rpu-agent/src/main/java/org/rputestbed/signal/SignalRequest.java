package org.rputestbed.signal;

import org.jspecify.annotations.Nullable;

/** The signals that a user asked for. A null means that the option was not given. */
public record SignalRequest(
    @Nullable Integer antennas,
    @Nullable Integer users,
    @Nullable Integer visibleUsers,
    @Nullable Integer blockLength,
    double snrDb,
    Modulation modulation,
    long seed) {
  public static final int DEFAULT_ANTENNAS = 128;
  public static final int DEFAULT_USERS = 16;

  /** One resource block: 12 subcarriers by 14 symbols. */
  public static final int DEFAULT_BLOCK_LENGTH = 168;
}
