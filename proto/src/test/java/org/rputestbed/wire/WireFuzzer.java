package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import org.rputestbed.planes.Planes;
import org.rputestbed.wire.v1.Estimate;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Hello;

/** Feeds any bytes to a listener, before the proof and after it, and to the decoders of numbers. */
final class WireFuzzer {
  /** All the bytes of a good handshake, and of a frame with numbers. */
  static Stream<byte[]> seeds() {
    EmbeddedChannel caller = Ends.channel();
    EmbeddedChannel listener = Ends.channel();
    Handshake.accept(listener, Ends.KEY);
    CompletableFuture<Connection> called =
        Handshake.call(caller, Ends.KEY, Hello.Caller.CONTROLLER);
    byte[] handshake = Ends.talk(caller, listener);
    called
        .join()
        .send(
            Frame.newBuilder().setEstimate(Estimate.getDefaultInstance()).build(),
            Payload.zeros(8),
            new LinkEncoding(9, false).values(new Planes(2, 2)));
    byte[] numbers = Ends.drain(caller);
    caller.finishAndReleaseAll();
    listener.finishAndReleaseAll();
    return Stream.of(handshake, numbers);
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "3m")
  void fuzz(byte[] bytes) {
    play(bytes);
  }

  static void play(byte[] bytes) {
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
    connection.listen(
        new Connection.Listener() {
          @Override
          public void onFrame(Frame frame) {
            int shape = frame.getNote().size();
            LinkEncoding encoding = new LinkEncoding(LinkEncoding.WIDTHS.get(shape % 5), false);
            encoding.readValues(frame.getValues(), new Planes(shape % 3, 1 + shape % 7));
          }

          @Override
          public void onLost(LinkException cause) {
            losses.add(cause);
          }
        });
    member.writeInbound(Unpooled.wrappedBuffer(bytes));
    losses.forEach(WireFuzzer::requireRefusal);
    member.finishAndReleaseAll();
  }

  /** A crash of a decoder also ends the connection, but in the words of some other exception. */
  private static void requireRefusal(LinkException loss) {
    assertThat(loss.getCause()).isNull();
    assertThat(loss.getMessage()).doesNotContainPattern("\\p{Cc}");
  }
}
