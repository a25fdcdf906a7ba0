package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.rputestbed.planes.Planes;
import org.rputestbed.wire.v1.Frame;

/** Feeds any bytes to a listener, before the proof and after it, and to the decoders of numbers. */
public final class WireFuzzer {
  private WireFuzzer() {}

  /** Jazzer's entry point. */
  public static void fuzzerTestOneInput(byte[] bytes) {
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
