package org.rputestbed.wire;

import java.util.Random;
import org.junit.jupiter.api.Test;

class WireFuzzTest {
  @Test
  void damagedFramesAreRefusedAndNeverCrashADecoder() {
    Random random = new Random(1);
    for (byte[] whole : WireFuzzer.seeds().toList()) {
      for (int trial = 0; trial < 150; trial++) {
        byte[] damaged = whole.clone();
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
        WireFuzzer.play(damaged);
      }
    }
  }
}
