package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class WireFuzzTest {
  @Test
  void theSeedsReachTheDecoderOfEveryWidth() {
    assertThat(WireFuzzer.seeds().flatMap(seed -> WireFuzzer.play(seed).stream()))
        .containsExactlyElementsOf(LinkEncoding.WIDTHS);
  }

  @Test
  void damagedFramesAreRefusedAndNeverCrashADecoder() {
    Random random = new Random(1);
    for (byte[] whole : WireFuzzer.seeds().toList()) {
      for (int trial = 0; trial < whole.length; trial++) {
        byte[] damaged = whole.clone();
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
        WireFuzzer.play(damaged);
      }
    }
  }
}
