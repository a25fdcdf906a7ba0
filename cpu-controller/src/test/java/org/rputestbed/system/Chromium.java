package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.rputestbed.result.Json;
import org.rputestbed.wire.Endpoint;

/** One tab of headless Chromium, driven through the DevTools protocol. It can look up no name. */
final class Chromium implements AutoCloseable, WebSocket.Listener {
  /** Every address that the page asked for. */
  final List<String> requests = new CopyOnWriteArrayList<>();

  /** All that its console showed. */
  final List<String> console = new CopyOnWriteArrayList<>();

  private final Program browser;
  private final WebSocket socket;
  private final Map<Integer, CompletableFuture<JsonNode>> calls = new ConcurrentHashMap<>();
  private final StringBuilder message = new StringBuilder();
  private int lastCall;

  Chromium(Path folder) throws Exception {
    Endpoint devTools = Loopback.free();
    browser =
        Program.start(
            folder,
            Map.of("TMPDIR", folder.toString()),
            "chromium",
            "--headless --disable-gpu --disable-quic --no-first-run --disable-sync"
                + " --hide-scrollbars --disable-background-networking --disable-component-update"
                + " --no-proxy-server"
                + (System.getProperty("user.name").equals("root") ? " --no-sandbox" : ""),
            new StringBuilder("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
            Path.of("--user-data-dir=" + folder.resolve("profile")),
            "--remote-debugging-port=" + devTools.port() + " about:blank");
    try {
      browser.says("DevTools listening");
      String tab =
          await().atMost(Program.PATIENCE).until(() -> tab(devTools), found -> !found.isEmpty());
      socket =
          HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(URI.create(tab), this).join();
      for (String domain : List.of("Network", "Log", "Runtime")) {
        call(domain + ".enable", Map.of());
      }
    } catch (Exception | AssertionError e) {
      browser.close();
      throw e;
    }
  }

  private static String tab(Endpoint devTools) throws Exception {
    for (JsonNode target : Json.MAPPER.readTree(Loopback.get(devTools, "/json/list"))) {
      if (target.get("type").asText().equals("page")) {
        return target.get("webSocketDebuggerUrl").asText();
      }
    }
    return "";
  }

  void open(String address) throws Exception {
    call("Page.navigate", Map.of("url", address));
  }

  /** The value of a JavaScript expression, or of the promise that it gives. */
  JsonNode evaluate(String expression) throws Exception {
    JsonNode answer =
        call(
            "Runtime.evaluate",
            Map.of("expression", expression, "returnByValue", true, "awaitPromise", true));
    assertThat(answer.get("exceptionDetails")).as(expression).isNull();
    return answer.at("/result/value");
  }

  /** The texts of the elements that match, one to a line. */
  String text(String selector) throws Exception {
    return evaluate(
            "[...document.querySelectorAll('"
                + selector
                + "')].map(e => e.textContent).join('\\n')")
        .asText();
  }

  void screen(int width, int height, String scheme) throws Exception {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    call(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  void screenshot(Path file) throws Exception {
    Files.createDirectories(file.getParent());
    Files.write(file, call("Page.captureScreenshot", Map.of()).get("data").binaryValue());
  }

  private JsonNode call(String method, Map<String, ?> parameters) throws Exception {
    CompletableFuture<JsonNode> pending = new CompletableFuture<>();
    calls.put(++lastCall, pending);
    socket
        .sendText(Json.text(Map.of("id", lastCall, "method", method, "params", parameters)), true)
        .join();
    JsonNode answer = pending.get(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(answer.get("error")).as(method).isNull();
    return answer.get("result");
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    message.append(part);
    if (last) {
      try {
        heard(Json.MAPPER.readTree(message.toString()));
      } catch (IOException e) {
        console.add(e.toString());
      }
      message.setLength(0);
    }
    from.request(1);
    return null;
  }

  private void heard(JsonNode news) {
    switch (news.path("method").asText()) {
      case "" -> calls.remove(news.get("id").asInt()).complete(news);
      case "Network.requestWillBeSent" -> requests.add(news.at("/params/request/url").asText());
      case "Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown" ->
          console.add(news.get("params").toString());
      default -> {}
    }
  }

  @Override
  public void close() {
    socket.abort();
    browser.close();
  }
}
