package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import org.rputestbed.result.Json;
import org.rputestbed.wire.Endpoint;

/** Ports and pages of the servers that a test starts. */
final class Loopback {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Below the ports that the system hands out, so that no connection takes one meanwhile. */
  private static int nextPort = 20_000 + (int) (ProcessHandle.current().pid() % 100) * 100;

  private Loopback() {}

  static synchronized Endpoint free() {
    for (int last = nextPort + 1000; nextPort < last; ) {
      Endpoint endpoint = Endpoint.loopback(nextPort++);
      try (ServerSocket probe = new ServerSocket()) {
        probe.bind(endpoint.resolve());
        return endpoint;
      } catch (IOException taken) {
        // Try the next.
      }
    }
    throw new AssertionError("no free port below " + nextPort);
  }

  static String get(Endpoint server, String path) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://" + server + path))
            .timeout(Program.PATIENCE)
            .build();
    HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return response.body();
  }

  /** The series that a PromQL expression has now. */
  static JsonNode query(Endpoint prometheus, String expression) throws Exception {
    String path = "/api/v1/query?query=" + URLEncoder.encode(expression, StandardCharsets.UTF_8);
    return Json.MAPPER.readTree(get(prometheus, path)).at("/data/result");
  }

  /** The value of an expression that has one series. */
  static double value(Endpoint prometheus, String expression) throws Exception {
    JsonNode series = query(prometheus, expression);
    assertThat(series).as(expression).hasSize(1);
    return Double.parseDouble(series.at("/0/value/1").asText());
  }
}
