package org.rputestbed.board;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;

/** What a Mac, which has no /proc, says about itself. */
record Sysctl(Path program) {
  static final Sysctl SYSTEM = new Sysctl(Path.of("/usr/sbin/sysctl"));

  /** Empty where the program or the name is unknown. */
  Optional<String> value(String name) {
    ProcessBuilder command =
        new ProcessBuilder(program.toString(), "-n", name)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    try (InputStream out = command.start().getInputStream()) {
      return Optional.of(new String(out.readAllBytes(), StandardCharsets.UTF_8).strip())
          .filter(text -> !text.isEmpty());
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
