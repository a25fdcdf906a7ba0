package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LinkEmulatorTest {
  private final EmbeddedChannel channel = Ends.channel();

  private void send(int bytes) {
    channel.writeAndFlush(Unpooled.buffer().writeZero(bytes));
  }

  private int arrivedAfter(long micros) {
    channel.advanceTimeBy(micros, TimeUnit.MICROSECONDS);
    return Ends.drain(channel).length;
  }

  @Test
  void aFrameArrivesWhenItsLastByteWouldAndTheNextQueuesBehindIt() {
    channel.pipeline().addFirst(new LinkEmulator(8e6, 500_000, 0));
    send(1000);
    send(200);
    assertThat(arrivedAfter(1499)).isZero();
    assertThat(arrivedAfter(1)).isEqualTo(1000);
    assertThat(arrivedAfter(199)).isZero();
    assertThat(arrivedAfter(1)).isEqualTo(200);
    // An idle link saves up no credit.
    assertThat(arrivedAfter(1_000_000)).isZero();
    send(1000);
    assertThat(arrivedAfter(1499)).isZero();
    assertThat(arrivedAfter(1)).isEqualTo(1000);
  }

  @Test
  void aLateTimerCostsNoRateAndIsCounted() {
    LinkEmulator emulator = new LinkEmulator(8e6, 0, 0);
    channel.pipeline().addFirst(emulator);
    send(1000);
    send(1000);
    assertThat(arrivedAfter(1600)).isEqualTo(1000);
    assertThat(arrivedAfter(400)).isEqualTo(1000);
    assertThat(emulator.meanLateNanos()).isEqualTo(300_000);
  }

  @Test
  void aLongFrameTricklesSoThatItsLinkIsNeverSilent() {
    channel.pipeline().addFirst(new LinkEmulator(80e3, 0, 0));
    send(10_000);
    for (int tenth = 0; tenth < 10; tenth++) {
      assertThat(arrivedAfter(100_000)).isEqualTo(1000);
    }
  }

  @Test
  void whatIsHeldIsBoundedAndFreedWithTheConnection() {
    channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(1500, 1500));
    channel.pipeline().addFirst(new LinkEmulator(80e3, 0, 0));
    ByteBuf held = Unpooled.buffer().writeZero(1000);
    channel.writeAndFlush(held);
    channel.checkException();
    send(1000);
    assertThatThrownBy(channel::checkException).hasMessageContaining("than the window allows");
    channel.close();
    assertThat(held.refCnt()).isZero();
  }
}
