package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same estimates on other processors and on the newest Java. */
class PlatformsIT {
  @TempDir Path folder;

  @Test
  void aChainOfAmd64Arm64AndArmhfGivesTheReferenceEstimates() throws Exception {
    String arm = Needs.property("the ARM chain", "rpu.arm.java", "the JVMs of .ci/arm-java");
    Release release = Release.shared();
    try (AgentProcesses agents = new AgentProcesses(release, folder)) {
      agents.start("amd64", Map.of(), folder);
      agents.start("arm64", Map.of("JAVA_HOME", arm + "/arm64"), folder);
      agents.start("armhf", Map.of("JAVA_HOME", arm + "/armhf"), folder);
      agents.awaitListening();
      // Emulated, the first handshake can outlast its deadline.
      await()
          .atMost(Program.PATIENCE)
          .pollInSameThread()
          .untilAsserted(() -> Program.start(folder, release.controller(), "status").exits(0));
      for (String receiver : List.of("sdk-adaptive", "bdk", "zf")) {
        // An emulated JVM can stand still for seconds while it loads classes.
        JsonNode result =
            runReference(release, Map.of(), receiver, "--lab lab.yaml --failure-deadline 60s")
                .json();
        assertThat(result.get("agents").findValuesAsText("architecture"))
            .containsExactly("amd64", "aarch64", "arm");
      }
      for (String model : List.of("scattering", "near-field", "stripe")) {
        assertThat(estimatesDrawnOn("agents", model, release))
            .hasSameBinaryContentAs(estimatesDrawnOn("controller", model, release));
      }
    }
  }

  @Test
  void jdk25GivesTheReferenceEstimatesWithoutWarnings() throws Exception {
    String home = Needs.property("the run on JDK 25", "rpu.java25", "the home of a JDK 25");
    Program run =
        runReference(Release.unpack(folder), Map.of("JAVA_HOME", home), "bdk", "--agents 4");
    assertThat(run.json().findValuesAsText("jvm"))
        .hasSize(5)
        .allMatch(jvm -> jvm.matches("(.* )?25\\b.*"));
    assertThat(run.err()).doesNotContain("Unsafe", "restricted method");
  }

  /** Every bit that the boards draw bears on these. */
  private Path estimatesDrawnOn(String drawer, String model, Release release) throws Exception {
    Program.start(
            folder,
            release.controller(),
            "run --lab lab.yaml --failure-deadline 60s --warmup 0s -M 9 -K 3 --vectors 40",
            "--receiver zf --csi mmse --channel-model " + model + " --signals-on " + drawer,
            "--estimates " + drawer + ".npy")
        .exits(0);
    return folder.resolve(drawer + ".npy");
  }

  private Program runReference(
      Release release, Map<String, String> environment, String receiver, String boards)
      throws Exception {
    boolean cycles = !receiver.equals("zf");
    Program run =
        Program.start(
                folder,
                environment,
                release.controller(),
                "run --json --snr-db 3 "
                    + boards
                    + " --receiver "
                    + receiver
                    + (cycles ? " --cycles 3" : ""),
                "--estimates " + receiver + ".npy --channels",
                EstimateFiles.EXACT.resolve("channels.npy"),
                "--samples",
                EstimateFiles.EXACT.resolve("samples.npy"))
            .exits(0);
    EstimateFiles.assertAgree(
        folder.resolve(receiver + ".npy"),
        EstimateFiles.EXACT.resolve(receiver + (cycles ? "-t3.npy" : ".npy")));
    return run;
  }
}
