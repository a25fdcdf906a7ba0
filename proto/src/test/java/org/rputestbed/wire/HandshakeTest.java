package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Heartbeat;
import org.rputestbed.wire.v1.Hello;
import org.rputestbed.wire.v1.Refusal;

class HandshakeTest {
  private final EmbeddedChannel caller = Ends.channel();
  private final EmbeddedChannel listener = Ends.channel();
  private final CompletableFuture<Connection> accepted = Handshake.accept(listener, Ends.KEY);

  @AfterEach
  void release() {
    caller.finishAndReleaseAll();
    listener.finishAndReleaseAll();
  }

  @Test
  void bothEndsProveTheKeyWithoutSendingIt() {
    CompletableFuture<Connection> called =
        Handshake.call(caller, Ends.KEY, Hello.Caller.CONTROLLER);
    String heard = new String(Ends.talk(caller, listener), StandardCharsets.ISO_8859_1);
    assertThat(called).isCompleted();
    assertThat(accepted).isCompleted();
    assertThat(heard).doesNotContain(Ends.KEY.reveal());
    assertThat(Ends.KEY.toString()).doesNotContain(Ends.KEY.reveal());
  }

  /** The bytes of protocol 1, so that an agent of this release is understood by every later one. */
  @Test
  void theProofIsTheOneThatTheProtocolPageGives() throws Exception {
    byte[] nonce = new byte[32];
    listener.writeInbound(
        Unpooled.wrappedBuffer(
            HexFormat.of().parseHex("00000028" + "3226" + "0801" + "1001" + "1a20"), nonce));
    byte[] challenge = Ends.drain(listener);
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(
        new SecretKeySpec(
            "the key of the test lab".getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
    mac.update("rpu 1 1 caller".getBytes(StandardCharsets.US_ASCII));
    mac.update(nonce);
    mac.update(challenge, challenge.length - 32, 32);
    listener.writeInbound(
        Unpooled.wrappedBuffer(
            HexFormat.of().parseHex("00000024" + "4222" + "0a20"), mac.doFinal()));
    assertThat(accepted).isCompleted();
  }

  @Test
  void aWrongKeyIsReportedAsThatOnBothEnds() {
    CompletableFuture<Connection> called =
        Handshake.call(caller, LabKey.random(), Hello.Caller.NEIGHBOUR);
    Ends.talk(caller, listener);
    for (CompletableFuture<Connection> end : List.of(called, accepted)) {
      assertThat(Ends.failure(end).reason()).isEqualTo(Refusal.Reason.WRONG_KEY);
      assertThat(Ends.failure(end)).hasMessageContaining("wrong lab key");
    }
  }

  @Test
  void aWrongVersionIsReportedAsThatOnBothEnds() {
    CompletableFuture<Connection> called =
        Handshake.call(caller, Ends.KEY, Hello.Caller.CONTROLLER);
    Ends.drain(caller);
    listener.writeInbound(
        Ends.encoded(Frame.newBuilder().setHello(Hello.newBuilder().setVersion(2))));
    Ends.talk(caller, listener);
    for (CompletableFuture<Connection> end : List.of(called, accepted)) {
      assertThat(Ends.failure(end).reason()).isEqualTo(Refusal.Reason.WRONG_VERSION);
      assertThat(Ends.failure(end)).hasMessageContaining("the caller speaks 2 and the agent 1");
    }
  }

  @Test
  void aRecordedHandshakeIsOfNoUseAgain() {
    Handshake.call(caller, Ends.KEY, Hello.Caller.CONTROLLER);
    byte[] hello = Ends.carry(caller, listener);
    Ends.carry(listener, caller);
    byte[] proof = Ends.carry(caller, listener);
    assertThat(accepted).isCompleted();

    EmbeddedChannel later = Ends.channel();
    CompletableFuture<Connection> replayed = Handshake.accept(later, Ends.KEY);
    later.writeInbound(Unpooled.wrappedBuffer(hello, proof));
    assertThat(Ends.failure(replayed).reason()).isEqualTo(Refusal.Reason.WRONG_KEY);
    later.finishAndReleaseAll();
  }

  @Test
  void aListenerWithoutTheKeyCannotReflectTheCallersProof() {
    CompletableFuture<Connection> called =
        Handshake.call(caller, Ends.KEY, Hello.Caller.CONTROLLER);
    Ends.carry(caller, listener);
    Ends.carry(listener, caller);
    Ends.carry(caller, caller);
    assertThat(Ends.failure(called).reason()).isEqualTo(Refusal.Reason.WRONG_KEY);
  }

  @Test
  void beforeTheProofAPeerGetsOnlyASmallFrame() {
    listener.writeInbound(Unpooled.copyInt(Limits.HANDSHAKE_FRAME_BYTES + 1));
    assertThat(Ends.failure(accepted)).hasMessageContaining("513 bytes where at most 512");
    assertThat(listener.isOpen()).isFalse();
  }

  @Test
  void beforeTheProofNothingElseIsHeardNotEvenHeartbeats() {
    listener.writeInbound(
        Ends.encoded(Frame.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance())));
    assertThat(Ends.failure(accepted).reason()).isEqualTo(Refusal.Reason.BAD_MESSAGE);
  }

  @Test
  void aPeerThatDribblesBytesStillMeetsTheDeadline() {
    listener.writeInbound(Unpooled.copyInt(100));
    Ends.pass(listener, Limits.HANDSHAKE_MILLIS - 100);
    listener.writeInbound(Unpooled.wrappedBuffer(new byte[1]));
    assertThat(accepted).isNotDone();
    Ends.pass(listener, 100);
    assertThat(Ends.failure(accepted)).hasMessageContaining("no answer to the handshake");
  }
}
