package org.rputestbed.recording;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rputestbed.array.ArrayName;

/**
 * One array that a user gave.
 *
 * @param imaginary its imaginary part, if that is stored apart
 * @param axes what each axis is, as in {@code user,0,antenna,block}; null for the usual order
 */
public record ArrayRequest(ArrayName name, @Nullable ArrayName imaginary, @Nullable String axes) {
  /** A whole array in the usual order. */
  public static ArrayRequest of(Path file) {
    return new ArrayRequest(new ArrayName(file, null), null, null);
  }
}
