package org.rputestbed.folder;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * An option that was given several values.
 *
 * @param name the long option without its dashes, such as {@code snr-db}
 * @param values as the option takes them
 */
public record Axis(String name, List<String> values) {
  public Axis {
    requireNonNull(name);
    values = List.copyOf(values);
  }
}
