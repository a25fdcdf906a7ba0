package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import org.rputestbed.planes.Planes;
import org.rputestbed.wire.v1.BatchId;
import org.rputestbed.wire.v1.Estimate;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Hello;

/** Feeds any bytes to a listener, before the proof and after it, and to the decoders of numbers. */
final class WireFuzzer {
  private static final int MAX_ROWS = 8;
  private static final int MAX_VECTORS = 40;

  static Stream<byte[]> seeds() {
    return Stream.concat(
        Stream.of(handshake()), LinkEncoding.WIDTHS.stream().map(WireFuzzer::numbers));
  }

  private static byte[] handshake() {
    EmbeddedChannel caller = Ends.channel();
    EmbeddedChannel listener = Ends.channel();
    Handshake.accept(listener, Ends.KEY);
    CompletableFuture<Connection> called =
        Handshake.call(caller, Ends.KEY, Hello.Caller.CONTROLLER);
    byte[] bytes = Ends.talk(caller, listener);
    assertThat(called).isCompleted();
    caller.finishAndReleaseAll();
    listener.finishAndReleaseAll();
    return bytes;
  }

  /** A good frame of this width. Its header says what a run would know from its Setup. */
  static byte[] numbers(int bits) {
    BatchId shape = BatchId.newBuilder().setRole(2).setVectors(3).build();
    Estimate header =
        Estimate.newBuilder().setBatch(shape).setCycle(LinkEncoding.WIDTHS.indexOf(bits)).build();
    Planes values = matrixOf(shape);
    values.re(0)[0] = 1;
    EmbeddedChannel sender = Ends.channel();
    Connection connection = new Connection(sender);
    connection.proven();
    connection.send(
        Frame.newBuilder().setEstimate(header).build(),
        Payload.zeros(8),
        encodingOf(header).values(values));
    byte[] bytes = Ends.drain(sender);
    sender.finishAndReleaseAll();
    return bytes;
  }

  private static LinkEncoding encodingOf(Estimate header) {
    List<Integer> widths = LinkEncoding.WIDTHS;
    return new LinkEncoding(
        widths.get(Math.floorMod(header.getCycle(), widths.size())), header.getDown());
  }

  private static Planes matrixOf(BatchId shape) {
    return new Planes(
        Math.floorMod(shape.getRole(), MAX_ROWS),
        1 + Math.floorMod(shape.getVectors(), MAX_VECTORS));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "3m")
  void fuzz(byte[] bytes) {
    play(bytes);
  }

  /** Returns the width of each matrix that was decoded. */
  static List<Integer> play(byte[] bytes) {
    EmbeddedChannel stranger = Ends.channel();
    CompletableFuture<Connection> accepted = Handshake.accept(stranger, Ends.KEY);
    stranger.writeInbound(Unpooled.wrappedBuffer(bytes));
    if (accepted.isDone()) {
      requireRefusal(Ends.failure(accepted));
    }
    stranger.finishAndReleaseAll();

    EmbeddedChannel member = Ends.channel();
    Connection connection = new Connection(member);
    connection.proven();
    List<LinkException> losses = new ArrayList<>();
    List<Integer> decoded = new ArrayList<>();
    connection.listen(
        new Connection.Listener() {
          @Override
          public void onFrame(Frame frame) {
            LinkEncoding encoding = encodingOf(frame.getEstimate());
            Planes values = matrixOf(frame.getEstimate().getBatch());
            encoding.readNote(frame.getNote(), 1);
            encoding.readValues(frame.getValues(), values);
            // An agent encodes again whatever it was sent.
            Payload passedOn = encoding.values(values);
            passedOn.writeTo(ByteBuffer.allocate(passedOn.bytes()).order(ByteOrder.LITTLE_ENDIAN));
            decoded.add(encoding.bits());
          }

          @Override
          public void onLost(LinkException cause) {
            losses.add(cause);
          }
        });
    member.writeInbound(Unpooled.wrappedBuffer(bytes));
    losses.forEach(WireFuzzer::requireRefusal);
    member.finishAndReleaseAll();
    return decoded;
  }

  /** A crash of a decoder also ends the connection, but in the words of some other exception. */
  private static void requireRefusal(LinkException loss) {
    assertThat(loss.getCause()).isNull();
    assertThat(loss.getMessage()).doesNotContainPattern("\\p{Cc}");
  }
}
