package org.rputestbed.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.host.Home;
import org.rputestbed.lab.Board;
import org.rputestbed.result.Json;
import org.rputestbed.wire.Endpoint;
import org.yaml.snakeyaml.Yaml;

class MonitoringTest {
  private static final Home HOME = new Home(Path.of(System.getProperty("rpu.root")));

  @TempDir Path folder;

  private static Monitoring monitoring(String host, boolean resolve) {
    Board board = Board.at("rpu-1", new Endpoint(host, 7400));

    return new Monitoring(
        List.of(board), new Endpoint("0.0.0.0", 9091), Endpoint.loopback(9740), resolve);
  }

  private JsonNode yaml(Path file) throws IOException {
    return Json.MAPPER.valueToTree(new Yaml().load(Files.readString(file)));
  }

  @Test
  void grafanasFilesLeadToPrometheusAndToTheDashboard() throws IOException {
    Path out = folder.resolve("a $b");
    monitoring("pi1.local", false).write(HOME, out);

    JsonNode source =
        yaml(out.resolve("grafana/provisioning/datasources/rpu-testbed.yml")).at("/datasources/0");
    JsonNode provider = yaml(out.resolve("grafana/provisioning/dashboards/rpu-testbed.yml"));
    JsonNode dashboard =
        Json.MAPPER.readTree(out.resolve("grafana/dashboards/rpu-testbed.json").toFile());

    assertThat(source.get("url").asText()).isEqualTo("http://127.0.0.1:9091");
    assertThat(provider.at("/providers/0/options/path").asText())
        .isEqualTo(folder + "/a $$b/grafana/dashboards");
    assertThat(dashboard.get("panels").findValues("uid")).containsOnly(source.get("uid"));
  }

  @Test
  void aPackagedGrafanaGetsCopiesThatAnyUserCanRead() throws Exception {
    Path etc = folder.resolve("Ana's $etc");
    Files.createDirectories(etc.resolve("provisioning"));
    monitoring("pi1.local", false).write(HOME, folder);

    String script = folder.resolve("grafana/install.sh").toString();
    Process install =
        new ProcessBuilder("sh", "-c", "umask 077; sh \"$@\"", "sh", script, etc.toString())
            .start();

    assertThat(install.waitFor()).isZero();
    assertThat(
            yaml(etc.resolve("provisioning/dashboards/rpu-testbed.yml")).findValuesAsText("path"))
        .containsExactly(folder + "/Ana's $$etc/rpu-testbed");
    assertThat(etc.resolve("provisioning/datasources/rpu-testbed.yml")).content().contains(":9091");
    Path dashboard = etc.resolve("rpu-testbed/rpu-testbed.json");
    assertThat(dashboard).hasSameBinaryContentAs(HOME.deployFile("grafana/rpu-testbed.json"));
    assertThat(Files.getPosixFilePermissions(dashboard)).contains(PosixFilePermission.OTHERS_READ);
  }

  @Test
  void editsAreKeptAsideAndAnUnchangedLabLeavesNoCopies() throws IOException {
    Monitoring monitoring = monitoring("pi1.local", false);
    monitoring.write(HOME, folder);
    assertThat(monitoring.write(HOME, folder)).isEmpty();

    for (String edit : List.of("1", "2")) {
      Files.writeString(folder.resolve("rules.yml"), edit);
      assertThat(monitoring.write(HOME, folder))
          .containsExactly(folder.resolve("rules.yml.old" + edit));
    }

    assertThat(folder.resolve("rules.yml.old1")).hasContent("1");
    assertThat(folder.resolve("rules.yml")).content().contains("BoardDown");
  }

  @Test
  void withoutBoardsOnlyTheControllerIsScraped() throws IOException {
    new Monitoring(List.of(), Endpoint.loopback(9090), Endpoint.loopback(9740), false)
        .write(HOME, folder);
    assertThat(yaml(folder.resolve("prometheus.yml")).findValues("targets"))
        .map(JsonNode::toString)
        .containsExactly("[\"127.0.0.1:9740\"]");
  }

  @Test
  void resolvingWritesAddressesInPlaceOfNames() throws IOException {
    monitoring("localhost", true).write(HOME, folder);
    assertThat(
            yaml(folder.resolve("prometheus.yml"))
                .at("/scrape_configs/1/static_configs/0/targets/0")
                .asText())
        .isEqualTo("127.0.0.1:7401");
  }
}
