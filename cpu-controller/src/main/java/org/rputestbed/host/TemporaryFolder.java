package org.rputestbed.host;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.rputestbed.api.Internal;
import org.rputestbed.input.BadInputException;
import org.rputestbed.text.FileName;
import org.rputestbed.text.Words;

/** Where temporary files go. Java by itself takes no notice of TMPDIR. */
@Internal
public final class TemporaryFolder {
  private TemporaryFolder() {}

  /** The folder that -Djava.io.tmpdir names if it is not /tmp, and else that of TMPDIR. */
  public static Path path() {
    String property = System.getProperty("java.io.tmpdir");
    String variable = System.getenv("TMPDIR");
    return FileName.parse(
        property.equals("/tmp") && variable != null && !variable.isEmpty() ? variable : property);
  }

  /**
   * A new empty file that only this user may read. The caller deletes it.
   *
   * @throws BadInputException if the folder takes no file
   */
  public static Path newFile(String prefix, String suffix) {
    try {
      return Files.createTempFile(path(), prefix, suffix);
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /** The refusal for a write to the folder that failed. */
  public static BadInputException unwritable(IOException cause) {
    Path folder = path();
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    if (!Files.isDirectory(folder)) {
      reason = "there is no such folder";
    } else if (reason == null) {
      reason = cause instanceof AccessDeniedException ? "permission denied" : "it takes no files";
    }
    return new BadInputException(
        Words.oneLine(
            "cannot write to the temporary folder "
                + folder
                + " ("
                + reason
                + "); set TMPDIR to another"),
        cause);
  }
}
