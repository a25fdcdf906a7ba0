package org.rputestbed.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.rputestbed.wire.LabKey;

/**
 * The file of a lab's key.
 *
 * @param isNew false if it was there already
 * @param exposed whether other users of this machine can read it
 */
public record KeyFile(Path path, boolean isNew, boolean exposed) {

  /** Keeps the key that is there, if it is a valid one, and otherwise makes one. */
  static KeyFile provide(Path path) throws IOException {
    boolean isNew = !Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    if (isNew) {
      create(path);
    }
    LabKey.read(path);
    return new KeyFile(
        path,
        isNew,
        isPosix(path)
            && PosixFilePermissions.toString(Files.getPosixFilePermissions(path)).indexOf('r', 3)
                > 0);
  }

  /** The file is private from its first moment, and never takes the place of another. */
  private static void create(Path path) throws IOException {
    if (isPosix(path)) {
      Files.createFile(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      Files.createFile(path);
    }
    try {
      Files.writeString(path, LabKey.random().reveal() + "\n");
    } catch (IOException e) {
      Files.delete(path);
      throw e;
    }
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
