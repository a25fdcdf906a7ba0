package org.rputestbed.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Where the tests' files are. */
public final class Fixtures {
  private Fixtures() {}

  /** A file that make.py wrote. */
  public static Path array(String name) {
    return Path.of(
        System.getProperty("rpu.root"), "cpu-controller/src/test/resources/arrays", name);
  }

  /** The folder of other people's files. Without it a test is skipped, or in CI fails. */
  public static Path data() {
    String folder = System.getProperty("rpu.data", "");
    boolean present = !folder.isEmpty() && Files.isDirectory(Path.of(folder));
    assumeTrue(present || Boolean.getBoolean("rpu.ci"), "-Drpu.data does not name the data folder");
    assertThat(present).as("-Drpu.data names the data folder").isTrue();
    return Path.of(folder);
  }
}
