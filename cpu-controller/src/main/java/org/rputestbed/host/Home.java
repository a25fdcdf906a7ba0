package org.rputestbed.host;

import java.nio.file.Files;
import java.nio.file.Path;
import org.rputestbed.input.BadInputException;

/**
 * The checkout or unpacked archive that this program runs from.
 *
 * @param root the folder that holds {@code bin} and {@code deploy}
 */
public record Home(Path root) {
  /** The folder that the launcher named in the system property {@code rpu.home}. */
  public static Home current() {
    String root = System.getProperty("rpu.home");
    if (root == null) {
      throw new BadInputException(
          "the folder deploy/ cannot be found; start this through bin/cpu-controller, or pass"
              + " -Drpu.home=FOLDER");
    }
    return new Home(Path.of(root).toAbsolutePath());
  }

  /** A file that is shipped under {@code deploy/}. */
  public Path deployFile(String name) {
    Path file = root.resolve("deploy").resolve(name);
    if (!Files.exists(file)) {
      throw new BadInputException(file + " is missing; unpack or check out the testbed again");
    }
    return file;
  }

  /** Whether the sources are here. */
  public boolean isCheckout() {
    return Files.exists(root.resolve("pom.xml"));
  }
}
