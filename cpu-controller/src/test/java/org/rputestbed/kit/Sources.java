package org.rputestbed.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The shipped example receivers, and edited copies of them. */
public final class Sources {
  private static final Path EXAMPLES =
      Path.of(System.getProperty("rpu.root"), "examples/receivers");
  public static final Path MATCHED = EXAMPLES.resolve("MatchedFilter.java");
  public static final Path JACOBI = EXAMPLES.resolve("Jacobi.java");

  private Sources() {}

  /**
   * Writes NAME.java: an example under that name, with each old text replaced by the new one that
   * follows it. A JVM keeps its receivers, so each test takes names of its own.
   */
  public static Path edited(Path folder, Path example, String name, String... edits)
      throws IOException {
    String text =
        Files.readString(example).replaceFirst("return \"\\w+\";", "return \"" + name + "\";");
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(text).contains(edits[i]);
      text = text.replace(edits[i], edits[i + 1]);
    }
    return Files.writeString(folder.resolve(name + ".java"), text);
  }
}
