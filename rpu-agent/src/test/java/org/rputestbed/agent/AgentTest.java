package org.rputestbed.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.rputestbed.input.BadInputException;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.wire.Connection;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;
import org.rputestbed.wire.Limits;
import org.rputestbed.wire.LinkProbe;
import org.rputestbed.wire.Transport;
import org.rputestbed.wire.v1.Connect;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Hello;

@Timeout(60)
class AgentTest {
  private static final LabKey KEY = LabKey.random();
  private static final Endpoint FREE = Endpoint.loopback(0);

  private final AgentHost host = new AgentHost(KernelChoice.PLAIN, Path.of("no-sensors"), 1);
  private final Transport transport = new Transport("test");
  private final Agent agent = host.start(FREE, FREE, KEY);
  private final List<Socket> sockets = new ArrayList<>();

  @AfterEach
  void close() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    transport.close();
    host.close();
  }

  private Connection call(LabKey key) {
    return transport
        .dial(Endpoint.loopback(agent.port()), key, Hello.Caller.CONTROLLER, 10_000)
        .join();
  }

  private Socket open(int port) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    sockets.add(socket);
    return socket;
  }

  private HttpURLConnection request(String method, String path) throws IOException {
    HttpURLConnection request =
        (HttpURLConnection)
            URI.create("http://127.0.0.1:" + agent.metricsPort() + path).toURL().openConnection();
    request.setRequestMethod(method);
    return request;
  }

  private String scrape() throws IOException {
    try (InputStream in = request("GET", "/metrics").getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  void itListensBeyondLoopbackOnlyWithAKey() {
    assertThatThrownBy(() -> host.start(new Endpoint("0.0.0.0", 0), null, LabKey.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--key-file");
  }

  @Test
  void aPortInUseIsNamedWithTheOptionToChange() {
    assertThatThrownBy(() -> host.start(Endpoint.loopback(agent.port()), null, KEY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(":" + agent.port(), "already in use", "--listen");
  }

  @Test
  void aWrongKeyIsCounted() {
    assertThatThrownBy(() -> call(LabKey.NONE)).hasMessageContaining("wrong lab key");
    await()
        .untilAsserted(
            () -> assertThat(scrape()).contains("rpu_agent_errors_total{kind=\"handshake\"} 1.0"));
  }

  @Test
  void idleStrangersAreBoundedAndDoNotKeepAControllerOut() throws IOException {
    for (int i = 0; i <= Limits.MAX_UNPROVEN_CONNECTIONS; i++) {
      open(agent.port());
    }
    sockets.get(0).setSoTimeout(Limits.HANDSHAKE_MILLIS / 2);
    assertThat(sockets.get(0).getInputStream().read()).isEqualTo(-1);
    assertThat(LinkProbe.measure(call(KEY), 0).join().getRoundTripSeconds()).isPositive();
  }

  @Test
  void framesOfARunAreRefusedWithoutOne() {
    Frame connect = Frame.newBuilder().setConnect(Connect.getDefaultInstance()).build();
    assertThatThrownBy(() -> call(KEY).ask(connect, Frame.BodyCase.READY).join())
        .hasMessageContaining("before its Setup");
  }

  @Test
  void metricsAreReadOnlyAndStalledScrapersBlockNobody() throws IOException {
    for (int i = 0; i < 40; i++) {
      open(agent.metricsPort())
          .getOutputStream()
          .write("GET /metrics HT".getBytes(StandardCharsets.US_ASCII));
    }
    assertThat(sockets.get(0).getInputStream().read()).as("the oldest is dropped").isEqualTo(-1);
    assertThat(scrape().lines().filter(line -> !line.startsWith("#")))
        .isNotEmpty()
        .allMatch(line -> line.startsWith("rpu_"));
    assertThat(request("GET", "/metrics").getContentType()).startsWith("text/plain; version=0.0.4");
    assertThat(request("DELETE", "/metrics").getResponseCode()).isEqualTo(405);
    assertThat(request("GET", "/").getResponseCode()).isEqualTo(404);
  }
}
