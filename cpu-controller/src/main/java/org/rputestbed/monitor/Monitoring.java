package org.rputestbed.monitor;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rputestbed.host.Home;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Board;
import org.rputestbed.text.YamlText;
import org.rputestbed.wire.Endpoint;

/**
 * The Prometheus and Grafana files for one lab.
 *
 * @param boards none for runs on local agents, whose ports change
 * @param prometheus where Prometheus listens, and Grafana finds it
 * @param controller where Prometheus finds the controller's metrics
 * @param resolve whether to write the boards' present addresses in place of their names
 */
public record Monitoring(
    List<Board> boards, Endpoint prometheus, Endpoint controller, boolean resolve) {
  /** Runs last seconds, and a lab has few targets. */
  private static final String SCRAPE_INTERVAL = "1s";

  /** Refuses ports that nobody could find again. */
  public Monitoring {
    BadInputException.requireRange("the port of --listen", prometheus.port(), 1, 65_535);
    BadInputException.requireRange("the port of --controller", controller.port(), 1, 65_535);
  }

  /**
   * Writes the files into {@code folder}.
   *
   * @return the new names of earlier files that differed, and may hold the user's edits
   */
  public List<Path> write(Home home, Path folder) {
    Path dashboards = folder.toAbsolutePath().normalize().resolve("grafana/dashboards");
    List<Path> kept = new ArrayList<>();
    try {
      Map<String, String> files = new LinkedHashMap<>();
      files.put("prometheus.yml", configuration());
      files.put("rules.yml", Files.readString(home.deployFile("prometheus/rules.yml")));
      files.put("grafana/provisioning/datasources/rpu-testbed.yml", dataSource());
      files.put("grafana/provisioning/dashboards/rpu-testbed.yml", provider(dashboards));
      files.put(
          "grafana/dashboards/rpu-testbed.json",
          Files.readString(home.deployFile("grafana/rpu-testbed.json")));
      files.put("grafana/install.sh", Files.readString(home.deployFile("grafana/install.sh")));
      for (Map.Entry<String, String> file : files.entrySet()) {
        writeKeeping(folder.resolve(file.getKey()), file.getValue()).ifPresent(kept::add);
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write into " + folder + " (" + e + "); choose another folder with --out", e);
    }
    return kept;
  }

  private static Optional<Path> writeKeeping(Path file, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    Path kept = null;
    if (Files.exists(file)) {
      if (Arrays.equals(Files.readAllBytes(file), bytes)) {
        return Optional.empty();
      }
      for (int n = 1; kept == null || Files.exists(kept); n++) {
        kept = file.resolveSibling(file.getFileName() + ".old" + n);
      }
      Files.move(file, kept);
    }
    Files.createDirectories(requireNonNull(file.getParent()));
    Files.write(file, bytes);
    return Optional.ofNullable(kept);
  }

  private String configuration() {
    StringBuilder yaml =
        new StringBuilder(
            """
            # Written by `cpu-controller monitor`. Put rules of your own in NAME.rules.yml.
            global:
              scrape_interval: %s
              evaluation_interval: 5s
            rule_files: [rules.yml, "*.rules.yml"]
            scrape_configs:
              - job_name: cpu-controller
                static_configs:
                  - targets: [%s]
              - job_name: rpu-agent
                static_configs:
            """
                .formatted(SCRAPE_INTERVAL, YamlText.quote(reachable(controller))));
    for (Board board : boards) {
      yaml.append("      - targets: [" + YamlText.quote(target(board)) + "]\n");
      yaml.append("        labels: {board: " + YamlText.quote(board.name()) + "}\n");
    }
    return yaml.toString();
  }

  private Endpoint target(Board board) {
    Endpoint target = new Endpoint(board.address().host(), board.metricsPort());
    try {
      return resolve
          ? new Endpoint(target.resolve().getAddress().getHostAddress(), target.port())
          : target;
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "the name "
              + target.host()
              + " is not known; switch "
              + board.name()
              + " on, or leave out --resolve",
          e);
    }
  }

  private String dataSource() {
    return """
    apiVersion: 1
    datasources:
      - name: RPU testbed
        uid: rpu-prometheus
        type: prometheus
        access: proxy
        url: %s
        jsonData: {timeInterval: %s}
    """
        .formatted(YamlText.quote(url()), SCRAPE_INTERVAL);
  }

  private static String provider(Path dashboards) {
    // Grafana reads a single $ as the start of a variable.
    return """
    apiVersion: 1
    providers:
      - name: RPU testbed
        type: file
        options:
          path: %s
    """
        .formatted(YamlText.quote(dashboards.toString().replace("$", "$$")));
  }

  /** Where a browser on this machine finds Prometheus. */
  public String url() {
    return "http://" + reachable(prometheus);
  }

  private static Endpoint reachable(Endpoint listening) {
    boolean everywhere = Set.of("0.0.0.0", "::").contains(listening.host());
    return everywhere ? Endpoint.loopback(listening.port()) : listening;
  }
}
