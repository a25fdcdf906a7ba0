package org.rputestbed.array;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rputestbed.input.BadInputException;
import org.rputestbed.text.Words;

/**
 * An array as a user names it: FILE or FILE:VARIABLE.
 *
 * @param variable null for the file's only candidate
 */
public record ArrayName(Path file, @Nullable String variable) {
  /** Splits at the colon that follows an existing file, since file names may have colons too. */
  public static ArrayName parse(String text) {
    try {
      for (int end = text.length(); end > 0; end = text.lastIndexOf(':', end - 1)) {
        if (Files.exists(Path.of(text.substring(0, end)))) {
          return split(text, end);
        }
      }
      int colon = text.lastIndexOf(':');
      return split(text, colon > 0 ? colon : text.length());
    } catch (InvalidPathException e) {
      throw new BadInputException(
          Words.quote(text) + " is not a path on this system; rename the file", e);
    }
  }

  /** Whether the array is in that file, under whichever of its names. */
  public boolean isIn(Path other) {
    try {
      return Files.exists(other) && Files.isSameFile(file, other);
    } catch (IOException e) {
      return false;
    }
  }

  private static ArrayName split(String text, int end) {
    return new ArrayName(
        Path.of(text.substring(0, end)), end + 1 < text.length() ? text.substring(end + 1) : null);
  }
}
