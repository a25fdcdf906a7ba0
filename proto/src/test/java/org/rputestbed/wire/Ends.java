package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.rputestbed.wire.v1.Frame;

/** Connections on embedded channels, whose clock the test moves. */
final class Ends {
  static final LabKey KEY = LabKey.parse("the key of the test lab", "test");

  private Ends() {}

  static EmbeddedChannel channel() {
    EmbeddedChannel channel = new EmbeddedChannel();
    channel.freezeTime();
    return channel;
  }

  static ByteBuf encoded(Frame.Builder frame) {
    return FrameEncoder.encode(ByteBufAllocator.DEFAULT, frame.build(), Payload.NONE, Payload.NONE);
  }

  /** Takes all that a channel has written. */
  static byte[] drain(EmbeddedChannel channel) {
    channel.runPendingTasks();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
      bytes.writeBytes(ByteBufUtil.getBytes(part));
      part.release();
    }
    return bytes.toByteArray();
  }

  /** Carries bytes both ways until neither end has more, and returns all that crossed. */
  static byte[] talk(EmbeddedChannel a, EmbeddedChannel b) {
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    int before;
    do {
      before = heard.size();
      heard.writeBytes(carry(a, b));
      heard.writeBytes(carry(b, a));
    } while (heard.size() > before);
    return heard.toByteArray();
  }

  static byte[] carry(EmbeddedChannel from, EmbeddedChannel to) {
    byte[] bytes = drain(from);
    if (bytes.length > 0 && to.isOpen()) {
      to.writeInbound(Unpooled.wrappedBuffer(bytes));
    }
    return bytes;
  }

  static void pass(EmbeddedChannel channel, long millis) {
    for (long step = 0; step < millis; step += 100) {
      channel.advanceTimeBy(100, TimeUnit.MILLISECONDS);
      channel.runPendingTasks();
    }
  }

  static LinkException failure(CompletableFuture<?> future) {
    assertThat(future).isCompletedExceptionally();
    return future.handle((value, failure) -> LinkException.from(failure)).join();
  }
}
