package org.rputestbed.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** local-jit.json as a file, which is how a JVM takes it. It is needed only while agents start. */
record JitDirectives(Path file) implements AutoCloseable {

  static JitDirectives write() {
    try (InputStream text =
        requireNonNull(JitDirectives.class.getResourceAsStream("local-jit.json"))) {
      return new JitDirectives(
          Files.write(Files.createTempFile("rpu-jit-", ".json"), text.readAllBytes()));
    } catch (IOException e) {
      throw new LabException(
          "cannot write a temporary file for the local agents: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      file.toFile().deleteOnExit();
    }
  }
}
