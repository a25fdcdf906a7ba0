package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.host.Programs;
import org.rputestbed.wire.Endpoint;

/** The shipped Dockerfiles and Compose file, on the board image in place of the public ones. */
class ComposeIT {
  @TempDir Path folder;

  @Test
  void composeRunsAMonitoredLab() throws Exception {
    String image = Needs.boardImage("ComposeIT");
    Needs.program("ComposeIT", "docker-compose");
    Needs.program("ComposeIT", "prometheus");
    Path standIn = Files.createDirectory(folder.resolve("prometheus"));
    Files.copy(Programs.find("prometheus").orElseThrow(), standIn.resolve("prometheus"));
    Files.writeString(
        standIn.resolve("Dockerfile"),
        """
        FROM %s
        COPY prometheus /usr/bin/
        RUN install -d -o nobody /prometheus
        USER nobody
        ENTRYPOINT ["prometheus"]
        """
            .formatted(image));
    Program.start(standIn, "docker", "build --tag rpu-test/prometheus .").exits(0);
    Path docker = Release.unpack(folder).home().resolve("deploy/docker");
    Map<String, String> images =
        Map.of(
            "BASE_IMAGE",
            image,
            "PROMETHEUS_IMAGE",
            "rpu-test/prometheus",
            "COMPOSE_HTTP_TIMEOUT",
            "240");
    try {
      Program.start(docker, images, "docker-compose", "up --build -d controller prometheus")
          .exits(0);
      assertThat(Program.start(docker, "docker", "volume ls --quiet").exits(0).out().lines())
          .contains("rpu-testbed_lab");
      Endpoint prometheus = Endpoint.loopback(9090);
      await()
          .atMost(Program.PATIENCE)
          .pollInterval(Duration.ofMillis(500))
          .ignoreExceptionsInstanceOf(IOException.class)
          .untilAsserted(
              () -> {
                assertThat(Loopback.value(prometheus, "sum(up)")).isEqualTo(4);
                assertThat(Loopback.value(prometheus, "rpu_vectors_total")).isPositive();
              });
    } finally {
      Program.start(docker, images, "docker-compose", "down --volumes --timeout 1 --rmi local")
          .exits(0);
    }
  }
}
