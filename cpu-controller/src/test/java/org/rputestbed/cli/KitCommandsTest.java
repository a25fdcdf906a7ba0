package org.rputestbed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rputestbed.kit.Sources.JACOBI;
import static org.rputestbed.kit.Sources.MATCHED;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.kit.Sources;
import org.rputestbed.result.Json;
import org.rputestbed.system.Slow;

/**
 * Source files as receivers, {@code check-receiver} and {@code receivers}, as a user types them.
 */
@Timeout(180)
class KitCommandsTest {
  private static final String SHORT = "--vectors 336 --warmup 0s --failure-deadline 30s";

  @TempDir Path folder;
  private StringWriter out;
  private StringWriter err;

  /** A text is split at its spaces; a path stays whole. */
  private int execute(Object... words) {
    out = new StringWriter();
    err = new StringWriter();
    return Main.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(
            Stream.of(words)
                .flatMap(
                    word ->
                        word instanceof String text
                            ? Stream.of(text.split(" "))
                            : Stream.of(word.toString()))
                .toArray(String[]::new));
  }

  private JsonNode run(Object receiver, String options) throws IOException {
    assertThat(execute("run --json", SHORT, options, "--receiver", receiver))
        .as("%s", err)
        .isZero();
    return Json.MAPPER.readTree(out.toString());
  }

  @Test
  void theIterativeExampleStartsAsMaximumRatioAndEndsAsZeroForcing() throws IOException {
    JsonNode first = run(JACOBI, "--snr-db -6 --set step=1");
    assertThat(first.at("/settings/receiver").asText()).isEqualTo("jacobi");
    assertThat(first.get("bit_errors")).isEqualTo(run("mr", "--snr-db -6").get("bit_errors"));
    assertThat(run(JACOBI, "--snr-db -6 --cycles 30 --topology tree").get("bit_errors").asLong())
        .isEqualTo(run("zf", "--snr-db -6").get("bit_errors").asLong())
        .isPositive();
  }

  @Test
  void anEmptyWayUpIsNamedWithItsMend() throws IOException {
    Path file = Sources.edited(folder, MATCHED, "empty-up", "batch.addAnswers();", "");
    assertThat(execute("check-receiver", file)).isEqualTo(1);
    assertThat(out.toString())
        .contains(
            "ok      runs on chain, ring, tree, star",
            "FAILED  every agent's samples count",
            "the samples of rpu-2, rpu-3, rpu-4 change nothing",
            "batch.addAnswers()");
    assertThat(err.toString()).startsWith("cpu-controller: empty-up failed 2 checks");
  }

  @ParameterizedTest
  @CsvSource({"run --receiver", "sweep --skip-invalid --receiver", "check-receiver"})
  void theCompilersErrorsAreShownWithTheirLines(String command) throws IOException {
    Path file = Sources.edited(folder, MATCHED, "typo", "addAnswers()", "addAnswer()");
    assertThat(execute(command, file)).isEqualTo(2);
    assertThat(err.toString().lines())
        .startsWith(file + ":34: error: cannot find symbol")
        .anyMatch(line -> line.contains("batch.addAnswer();"))
        .endsWith("cpu-controller: " + file + " does not compile: 1 error");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "public final class | public abstract class | has no top-level class that implements"
            + " Receiver",
        "\"odd\" | \"ZF\" | its name is 'ZF', which a built-in receiver has",
        "\"odd\" | \"../up\" | give it a word of letters",
        "\"odd\" | null | give it a word of letters",
        "implements Receiver { | implements Receiver { MatchedFilter(int a) {} | needs a"
            + " constructor without arguments",
        "implements Receiver { | implements Receiver { int a = 1 / 0; | threw"
            + " java.lang.ArithmeticException",
        "public final class MatchedFilter | class B extends A {} class A | has several receivers"
      })
  void aFileWithoutAUsableReceiverIsRefusedInOneLine(String old, String edit, String message)
      throws IOException {
    assertThat(execute("run --receiver", Sources.edited(folder, MATCHED, "odd", old, edit)))
        .isEqualTo(2);
    assertThat(err.toString()).hasLineCount(1).contains("odd.java", message);
  }

  @Test
  void twoFilesMayShareAClassNameButNotAReceiversName() throws IOException {
    Path first = Sources.edited(folder, MATCHED, "twin");
    Path other = Sources.edited(folder, MATCHED, "other-twin", "1f /", "-1f /");
    Files.writeString(other, "\uFEFF" + Files.readString(other), StandardCharsets.UTF_16LE);
    assertThat(run(other, "-K 2").get("ber").asDouble()).isGreaterThan(0.9);
    assertThat(run(first, "-K 2").get("ber").asDouble()).isLessThan(0.1);
    assertThat(execute("receivers", Files.copy(first, folder.resolve("Copy.java")))).isEqualTo(2);
    assertThat(err.toString()).contains("both call their receiver 'twin'");
    assertThat(execute("receivers", folder.resolve("Gone.java"))).isEqualTo(2);
    assertThat(err.toString()).contains("Gone.java does not exist");
  }

  @Test
  @Slow
  void aSweepNoticesAnEditOfTheFileOrOfAHelperBesideIt() throws IOException {
    Path helper = folder.resolve("Gain.java");
    Files.writeString(helper, "class Gain { static float value() { return 1; } }");
    Path file = Sources.edited(folder, MATCHED, "swept", "1f /", "Gain.value() /");
    Object[] sweep = {
      "sweep --snr-db 0,3", SHORT, "--out", folder.resolve("out"), "--receiver", file
    };
    assertThat(execute(sweep)).as("%s", err).isZero();
    assertThat(execute(sweep)).as("%s", err).isZero();

    Files.writeString(helper, "class Gain { static float value() { return 2; } }");
    // A JVM compiles a file again only for a new text. A last comment changes none of its code.
    Files.writeString(file, Files.readString(file) + "// again\n");
    assertThat(execute(sweep)).isEqualTo(2);
    assertThat(err.toString()).contains("swept", "--redo-changed");
  }

  @Test
  void theListHasEachReceiversTopologiesAndParameters() throws IOException {
    assertThat(execute("receivers")).isZero();
    assertThat(out.toString())
        .containsPattern("(?m)^  seq-mmse +chain, ring$")
        .containsPattern("(?m)^  cg +chain, ring, tree, star +--cycles 2 or more$")
        .containsPattern("(?m)^  admm +penalty +M / 8N +a value from")
        .contains("averaging (yours)");
    assertThat(execute("receivers --json gram-ep")).isZero();
    assertThat(
            Json.MAPPER
                .readTree(out.toString())
                .at("/receivers/0/parameters/0/by_default")
                .asText())
        .isEqualTo("3");
  }
}
