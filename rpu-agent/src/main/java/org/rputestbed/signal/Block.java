package org.rputestbed.signal;

import org.jspecify.annotations.Nullable;
import org.rputestbed.planes.Planes;

/**
 * Sample vectors that share one channel.
 *
 * @param channel antennas by users
 * @param samples antennas by vectors
 * @param symbols what was sent, or null if nobody knows
 * @param page where the block's estimates go along the first axis of an estimates file
 * @param firstVector where they start along its last axis; not 0 when a long page is cut into
 *     blocks
 */
public record Block(
    Planes channel, Planes samples, @Nullable Symbols symbols, long page, long firstVector) {

  public int vectors() {
    return samples.columns();
  }
}
