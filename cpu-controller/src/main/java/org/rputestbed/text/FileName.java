package org.rputestbed.text;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.rputestbed.api.Internal;
import org.rputestbed.input.BadInputException;

/** File names from the command line, which Java decodes in the locale's character set. */
@Internal
public final class FileName {
  private FileName() {}

  /**
   * The path of that name.
   *
   * @throws BadInputException if the name was lost in decoding, or is no path
   */
  public static Path parse(String name) {
    Path path;
    try {
      path = Path.of(name);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          name.chars().anyMatch(letter -> letter > 127)
              ? outsideTheLocale(name)
              : Words.quote(name) + " is not a path on this system; rename the file",
          e);
    }
    if (name.indexOf(TextFile.UNDECODABLE) >= 0 && !Files.exists(path)) {
      throw new BadInputException(outsideTheLocale(name));
    }
    return path;
  }

  private static String outsideTheLocale(String name) {
    String charset = System.getProperty("sun.jnu.encoding", "UTF-8");
    return "the name "
        + Words.quote(name)
        + " is not in "
        + charset
        + ", the character set of this locale; "
        + (charset.equals("UTF-8") ? "rename the file" : "set LC_ALL=C.UTF-8, or rename the file");
  }
}
