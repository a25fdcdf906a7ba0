package org.rputestbed.lab;

import org.jspecify.annotations.Nullable;

/**
 * What agents make of one estimate link, in each direction. A null leaves that as the network has
 * it.
 *
 * @param bitsPerSecond of wire bytes
 * @param delaySeconds one way
 */
public record LinkShape(@Nullable Double bitsPerSecond, @Nullable Double delaySeconds) {
  /** A link that is left alone. */
  public static final LinkShape NONE = new LinkShape(null, null);

  /** This shape, with what it leaves open taken from another. */
  public LinkShape or(LinkShape other) {
    return new LinkShape(
        bitsPerSecond != null ? bitsPerSecond : other.bitsPerSecond,
        delaySeconds != null ? delaySeconds : other.delaySeconds);
  }

  /** Whether it changes anything. */
  public boolean isEmulated() {
    return bitsPerSecond != null || delayNanos() > 0;
  }

  public long delayNanos() {
    return delaySeconds == null ? 0 : Math.round(delaySeconds * 1e9);
  }
}
