package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.array.Pages;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.Shape;
import org.rputestbed.run.SharedAgents;
import org.rputestbed.run.UnixSignals;
import org.rputestbed.survey.Survey;
import org.rputestbed.wire.Endpoint;

/** {@code bin/cpu-controller} of this checkout, with the processes that it starts. */
class LauncherIT {
  static final Path CONTROLLER = Path.of(System.getProperty("rpu.root"), "bin", "cpu-controller");

  @TempDir Path folder;

  /** A run without an end, in a process group of its own like a terminal's, once it has answers. */
  private Program endless(String options) throws Exception {
    Endpoint metrics = Loopback.free();
    // A shell may have started the tests with Ctrl-C ignored, which children would inherit.
    Program job =
        Program.start(
            folder,
            "setsid",
            "env --default-signal=INT",
            CONTROLLER,
            "run --duration forever --warmup 0s --metrics-listen " + metrics + " " + options);
    job.says("Metrics are at");
    await()
        .atMost(Program.PATIENCE)
        .until(() -> !Loopback.get(metrics, "/metrics").contains("rpu_vectors_total 0.0"));
    return job;
  }

  private static List<ProcessHandle> children(Program job) {
    return ProcessHandle.of(job.pid()).orElseThrow().descendants().toList();
  }

  /** A process whose parent died stays a zombie until init collects it, and has no command then. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  @Test
  void theDefaultRunUsesSimdAndPrintsOnlyItsSummary() throws Exception {
    try (Program job = Program.start(folder, CONTROLLER, "run --metrics-listen off")) {
      assertThat(job.exits(0).out())
          .startsWith("sdk-adaptive on a chain of 4 agents, kernel simd")
          .contains("BER", "Throughput", "Latency", "rpu-3 -> rpu-4", "injection");
      assertThat(job.err().lines())
          .allMatch(line -> line.startsWith("warning: other programs kept"));
    }
  }

  @Test
  @Slow
  void twoRunsAtOnceDoNotCollideAndOneSeedGivesOneResult() throws Exception {
    String options = "run --json --vectors 500 --snr-db -5 --warmup 0s --agents ";
    try (Program one = Program.start(folder, CONTROLLER, options + "1 --kernel plain");
        Program many = Program.start(folder, CONTROLLER, options + "9 --topology ring")) {
      assertThat(one.exits(0).json().get("bit_errors").asInt())
          .isPositive()
          .isEqualTo(many.exits(0).json().get("bit_errors").asInt());
    }
  }

  @ParameterizedTest
  @CsvSource({"--agents 2, 0", "--agents 2 --separate-processes, 2"})
  @Slow
  void ctrlCEndsARunWithItsSummaryAndItsFile(String option, int processes) throws Exception {
    try (Program job = endless(option + " --rate 5000 --estimates x.npy")) {
      List<ProcessHandle> agents = children(job);
      UnixSignals.send("INT", -job.pid());
      assertThat(job.exits(0).out()).contains("BER").doesNotContain("PARTIAL");
      assertThat(Pages.read(folder.resolve("x.npy"))).isNotEmpty();
      assertThat(agents).hasSize(processes).noneMatch(LauncherIT::runs);
    }
  }

  @Test
  @Slow
  void aKilledControllerLeavesNoAgentAndNoHalfFile() throws Exception {
    try (Program job = endless("--agents 2 --separate-processes --rate 5000 --estimates x.npy")) {
      List<ProcessHandle> agents = children(job);
      assertThat(agents)
          .hasSize(2)
          .allSatisfy(
              agent ->
                  assertThat(agent.info().commandLine().orElseThrow())
                      .as("no key is on a command line")
                      .doesNotContainPattern("[0-9a-f]{64}"));
      UnixSignals.send("KILL", job.pid());
      await().until(() -> agents.stream().noneMatch(LauncherIT::runs));
      assertThat(folder.resolve("x.npy")).doesNotExist();
    }
  }

  @Test
  @Slow
  void aLostAgentEndsTheRunWithItsNameAndWhatWasAnswered() throws Exception {
    try (Program job =
        endless("--agents 1 --separate-processes --rate 5000 --estimates x.npy --json")) {
      children(job).get(0).destroyForcibly();
      assertThat(job.exits(1).json().get("partial").asBoolean()).isTrue();
      assertThat(job.err().lines().reduce((first, last) -> last).orElseThrow())
          .startsWith("cpu-controller: lost rpu-1 at");
      assertThat(folder.resolve("x.npy")).doesNotExist();
      assertThat(Pages.read(folder.resolve("x.partial.npy")))
          .hasSize(job.json().get("vectors").asInt() / 168);
    }
  }

  @Test
  @Slow
  void agentsFreeTheRunOfAControllerThatFallsSilent() throws Exception {
    Lab lab = SharedAgents.lab(2, Shape.CHAIN);
    Files.writeString(folder.resolve("lab.key"), lab.key().reveal());
    Files.writeString(
        folder.resolve("lab.yaml"),
        "key-file: lab.key\nagents: ['%s', '%s']\n"
            .formatted(lab.boards().get(0).address(), lab.boards().get(1).address()));
    try (Program job = endless("--lab lab.yaml --rate 5000")) {
      assertThat(Survey.of(lab)).allMatch(board -> board.holder().contains("process " + job.pid()));
      UnixSignals.send("STOP", job.pid());
      await()
          .atMost(Program.PATIENCE)
          .until(
              () ->
                  Survey.of(lab).stream()
                      .allMatch(board -> board.reachable() && board.holder().isEmpty()));
    }
  }
}
