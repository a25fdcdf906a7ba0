package org.rputestbed.wire;

import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rputestbed.wire.v1.Hello;

class WireFuzzTest {
  @Test
  void damagedHandshakesAreRefusedAndNeverCrashADecoder() {
    EmbeddedChannel caller = Ends.channel();
    EmbeddedChannel listener = Ends.channel();
    Handshake.accept(listener, Ends.KEY);
    Handshake.call(caller, Ends.KEY, Hello.Caller.CONTROLLER);
    byte[] whole = Ends.talk(caller, listener);
    caller.finishAndReleaseAll();
    listener.finishAndReleaseAll();
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      byte[] damaged = Arrays.copyOf(whole, 1 + random.nextInt(whole.length));
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      WireFuzzer.fuzzerTestOneInput(damaged);
    }
  }
}
