package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.rputestbed.result.Json;

/** A program that a test started, with its output in files so that it never blocks. */
final class Program implements AutoCloseable {
  /** Only a hang takes this long. */
  static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final Path out;
  private final Path err;

  private Program(ProcessBuilder builder) throws IOException {
    out = Files.createTempFile("rpu-test-", ".out");
    err = Files.createTempFile("rpu-test-", ".err");
    out.toFile().deleteOnExit();
    err.toFile().deleteOnExit();
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    process.getOutputStream().close();
  }

  static Program start(Path folder, Object program, Object... words) throws IOException {
    return start(folder, Map.of(), program, words);
  }

  /** A string of several words is split at its spaces; a path stays whole. */
  static Program start(
      Path folder, Map<String, String> environment, Object program, Object... words)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(program.toString()));
    for (Object word : words) {
      command.addAll(
          word instanceof String text ? List.of(text.split(" ")) : List.of(word.toString()));
    }
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(environment);
    return new Program(builder);
  }

  /** Waits for the end, which must come with this exit code. */
  Program exits(int code) throws Exception {
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      close();
      throw new AssertionError("did not end:\n" + this);
    }
    assertThat(process.exitValue()).as("exit code after%n%s", this).isEqualTo(code);
    return this;
  }

  /** Waits until either stream has this text. */
  Program says(String text) {
    await().atMost(PATIENCE).until(() -> !process.isAlive() || toString().contains(text));
    assertThat(toString()).contains(text);
    return this;
  }

  String out() {
    return read(out);
  }

  String err() {
    return read(err);
  }

  JsonNode json() throws IOException {
    return Json.MAPPER.readTree(out());
  }

  long pid() {
    return process.pid();
  }

  /** Sends SIGTERM to the program alone. */
  void terminate() {
    process.destroy();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  @Override
  public String toString() {
    return out() + err();
  }
}
