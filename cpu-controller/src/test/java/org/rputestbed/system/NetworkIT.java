package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.rputestbed.result.Json;

/** Holds the reported bytes and limits against the kernel, in network namespaces of their own. */
@Slow
@Isolated("the limit that a run names depends on what else uses the CPU")
class NetworkIT {
  private static final Map<String, String> ENVIRONMENT = Map.of("KERNEL", "plain");

  @TempDir Path folder;

  private void needsNamespaces(String test) {
    Needs.program(test, "tc");
    Needs.require(
        test, System.getProperty("user.name").equals("root"), "root, for a network namespace");
  }

  @Test
  void theReportedBytesAreNearlyAllThatTheInterfaceSaw() throws Exception {
    needsNamespaces("the interface counter");
    Path script =
        Files.writeString(
            folder.resolve("count.sh"),
            """
            set -e
            ip link set lo up
            "$1" run --json --warmup 0s --vectors 168000
            ip -json -stats link show lo >counters.json
            """);
    try (Program job =
        Program.start(folder, ENVIRONMENT, "unshare", "--net sh", script, LauncherIT.CONTROLLER)) {
      JsonNode result = job.exits(0).json();
      double reported =
          result.get("injection_bytes").asLong()
              + result.get("links").findValues("wire_bytes").stream()
                  .mapToLong(JsonNode::asLong)
                  .sum();
      double seen =
          Json.MAPPER
              .readTree(folder.resolve("counters.json").toFile())
              .at("/0/stats64/tx/bytes")
              .asDouble();
      System.out.printf("Reported bytes are %.2f%% of the interface's%n", 100 * reported / seen);
      assertThat(reported / seen).isBetween(0.95, 1.0);
    }
  }

  /**
   * The link is so slow that the shaper sets these rates, not the speed of this machine. The window
   * holds 70 ms of it at every K: a deep queue makes the rate of a short run uneven.
   */
  @Test
  void onASlowLinkTheRateFallsAsOneOverKAndTheLinkIsNamed() throws Exception {
    needsNamespaces("a shaped link");
    Path script =
        Files.writeString(
            folder.resolve("runs.sh"),
            """
            set -e
            for users in 16 32 64; do
              "$1" run --lab lab.yaml -K $users --batch $((1344 / users)) --window 16 \\
                --replay 8 --preload --warmup auto --duration 2s --json >"$2/$users.json"
            done
            """);
    Path shapedLab = Path.of(System.getProperty("rpu.root"), "benchmarks", "shaped-lab");
    try (Program job =
        Program.start(
            folder, ENVIRONMENT, shapedLab, "20mbit sh", script, LauncherIT.CONTROLLER, folder)) {
      job.exits(0);
    }
    for (int users : new int[] {16, 32, 64}) {
      JsonNode result = Json.MAPPER.readTree(folder.resolve(users + ".json").toFile());
      assertThat(result.get("vectors_per_second").asDouble() * 64 * users)
          .as("bits a second at K = " + users)
          .isBetween(16e6, 20e6);
      assertThat(result.at("/limit/kind").asText()).as("%s", result.get("limit")).isEqualTo("link");
      assertThat(result.at("/limit/name").asText()).contains("near", "far");
    }
  }
}
