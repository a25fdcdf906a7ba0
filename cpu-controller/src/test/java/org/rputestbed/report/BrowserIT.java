package org.rputestbed.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.File;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.system.Slow;

/** Opens reports in headless Chromium. */
class BrowserIT {
  /** Logs each text of a plot that leaves the plot or touches another. */
  private static final String FIND_COLLISIONS =
      """
      <script>
      for (const svg of document.querySelectorAll('svg')) {
        const frame = svg.getBoundingClientRect();
        const texts = [...svg.querySelectorAll('text')].map(t => [t.textContent, t.getBoundingClientRect()]);
        texts.forEach(([text, a], i) => {
          if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom)
            console.error('cut off: ' + text);
          for (const [other, b] of texts.slice(i + 1))
            if (a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom)
              console.error('overlap: ' + text + ' and ' + other);
        });
      }
      console.log('checked');
      </script>
      """;

  private record Visit(List<String> requests, List<String> console, String dom) {}

  @TempDir Path dir;

  @Test
  void aReportLoadsNothingAndLogsNothing() throws Exception {
    Visit visit = open(new Report(Studies.oddNames()).files().get("report.html"));

    assertThat(visit.dom()).contains("<svg", "&lt;script&gt;alert(");
    assertThat(visit.requests()).containsExactly("/report.html");
    // The page's policy blocks any other request, which the console would then report.
    assertThat(visit.console()).isEmpty();
  }

  @Test
  @Slow
  void noTextInAnyPlotIsCutOffOrOverlapsAnother() throws Exception {
    String plots =
        Studies.all().stream()
            .flatMap(study -> new Report(study).files().entrySet().stream())
            .filter(file -> file.getKey().endsWith(".svg"))
            .map(Map.Entry::getValue)
            .collect(Collectors.joining());

    Visit visit =
        open(
            "<!DOCTYPE html><meta charset='utf-8'><link rel='icon' href='data:,'>"
                + plots
                + FIND_COLLISIONS);

    assertThat(visit.console()).singleElement().asString().contains("\"checked\"");
  }

  private Visit open(String page) throws Exception {
    Optional<Path> chromium =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(chromium.isPresent() || Boolean.getBoolean("rpu.ci"), "needs chromium on the PATH");
    var requests = new CopyOnWriteArrayList<String>();
    var server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange.getRequestURI().getPath());
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(page.getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    server.start();
    var command =
        new ArrayList<>(
            List.of(
                chromium.orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + dir.resolve("profile"),
                "--enable-logging=stderr",
                "--dump-dom",
                "http://127.0.0.1:" + server.getAddress().getPort() + "/report.html"));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Path dom = dir.resolve("dom");
    Path log = dir.resolve("log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      browser.destroyForcibly();
      server.stop(0);
    }
    // The browser's own pages log to the same console.
    List<String> console =
        Files.readAllLines(log).stream()
            .filter(line -> line.contains(":CONSOLE") && !line.contains("source: chrome"))
            .toList();
    return new Visit(requests, console, Files.readString(dom));
  }
}
