package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.buffer.ByteBufAllocator;
import org.junit.jupiter.api.Test;

class LeakCheckTest {
  @Test
  void aBufferThatIsNeverReleasedIsFound() {
    ByteBufAllocator.DEFAULT.directBuffer(1);
    await()
        .until(
            () -> {
              LeakCheck.look();
              return !LeakCheck.LEAKS.isEmpty();
            });
    assertThat(LeakCheck.LEAKS.poll()).contains("aBufferThatIsNeverReleasedIsFound");
  }
}
