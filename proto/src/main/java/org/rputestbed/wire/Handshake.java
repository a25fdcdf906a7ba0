package org.rputestbed.wire;

import com.google.protobuf.ByteString;
import io.netty.channel.Channel;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.concurrent.CompletableFuture;
import org.rputestbed.wire.v1.Challenge;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Hello;
import org.rputestbed.wire.v1.Proof;
import org.rputestbed.wire.v1.Refusal;

/**
 * Both ends prove the lab key by challenge and response. The caller proves it first, so a stranger
 * who calls an agent gets nothing to guess keys against. No clock is involved.
 */
public final class Handshake implements Connection.Listener {
  private static final int NONCE_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Connection connection;
  private final LabKey key;
  private final boolean calling;
  private final byte[] ownNonce = new byte[NONCE_BYTES];
  private final CompletableFuture<Connection> done = new CompletableFuture<>();
  private Frame.BodyCase expected;
  private byte[] peerNonce = new byte[0];
  private int caller;

  private Handshake(Channel channel, LabKey key, boolean calling) {
    this.connection = new Connection(channel);
    this.key = key;
    this.calling = calling;
    this.expected = calling ? Frame.BodyCase.CHALLENGE : Frame.BodyCase.HELLO;
    RANDOM.nextBytes(ownNonce);
  }

  /** Starts the handshake on a channel that this end opened. Call it on the channel's loop. */
  public static CompletableFuture<Connection> call(
      Channel channel, LabKey key, Hello.Caller caller) {
    Handshake handshake = new Handshake(channel, key, true);
    handshake.caller = caller.getNumber();
    handshake.connection.listen(handshake);
    Hello.Builder hello =
        Hello.newBuilder()
            .setVersion(Version.PROTOCOL)
            .setCaller(caller)
            .setNonce(ByteString.copyFrom(handshake.ownNonce));
    handshake.connection.send(Frame.newBuilder().setHello(hello).build());
    return handshake.done;
  }

  /** Awaits the handshake on a channel that the other end opened. Call it on the channel's loop. */
  public static CompletableFuture<Connection> accept(Channel channel, LabKey key) {
    Handshake handshake = new Handshake(channel, key, false);
    handshake.connection.listen(handshake);
    return handshake.done;
  }

  @Override
  public void onFrame(Frame frame) {
    if (frame.getBodyCase() != expected) {
      throw LinkException.badMessage(
          frame.getBodyCase() + " where the handshake needs " + expected);
    }
    expected = Frame.BodyCase.PROOF;
    if (frame.hasHello()) {
      greetedWith(frame.getHello().getVersion(), frame.getHello().getNonce());
      caller = frame.getHello().getCallerValue();
      Challenge.Builder challenge =
          Challenge.newBuilder()
              .setVersion(Version.PROTOCOL)
              .setNonce(ByteString.copyFrom(ownNonce));
      connection.send(Frame.newBuilder().setChallenge(challenge).build());
    } else if (frame.hasChallenge()) {
      greetedWith(frame.getChallenge().getVersion(), frame.getChallenge().getNonce());
      prove();
    } else {
      verify(frame.getProof());
    }
  }

  @Override
  public void onLost(LinkException cause) {
    done.completeExceptionally(cause);
  }

  private void greetedWith(int version, ByteString nonce) {
    if (version != Version.PROTOCOL) {
      throw new LinkException(
          Refusal.Reason.WRONG_VERSION,
          "wrong protocol version: the caller speaks %d and the agent %d; deploy the same release to both"
              .formatted(
                  calling ? Version.PROTOCOL : version, calling ? version : Version.PROTOCOL));
    }
    LinkException.checked("the nonce's length", nonce.size(), NONCE_BYTES, NONCE_BYTES);
    peerNonce = nonce.toByteArray();
  }

  private void verify(Proof proof) {
    if (!MessageDigest.isEqual(mac(!calling), proof.getMac().toByteArray())) {
      throw new LinkException(
          Refusal.Reason.WRONG_KEY,
          key.isSecret() || calling
              ? "wrong lab key; the controller and the agents need the same key file"
              : "wrong lab key: the agent has none; start it with --key-file");
    }
    if (!calling) {
      prove();
    }
    connection.proven();
    done.complete(connection);
  }

  private void prove() {
    connection.send(
        Frame.newBuilder()
            .setProof(Proof.newBuilder().setMac(ByteString.copyFrom(mac(calling))))
            .build());
  }

  /** The prover's side is signed too, so that a proof cannot be reflected to its sender. */
  private byte[] mac(boolean ofCaller) {
    String label = "rpu " + Version.PROTOCOL + " " + caller + (ofCaller ? " caller" : " listener");
    return key.sign(
        label.getBytes(StandardCharsets.US_ASCII),
        calling ? ownNonce : peerNonce,
        calling ? peerNonce : ownNonce);
  }
}
