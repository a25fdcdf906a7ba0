package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class TransportTest {
  @Test
  void aLoopThatIsStuckHoldsUpNeitherClosingNorTheJvm() {
    Transport transport = new Transport("stuck");
    CompletableFuture<Thread> loop = new CompletableFuture<>();
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    transport
        .loop()
        .execute(
            () -> {
              loop.complete(Thread.currentThread());
              release.join();
            });
    try {
      assertThat(loop.join().isDaemon()).isTrue();
      assertThat(CompletableFuture.runAsync(transport::close))
          .succeedsWithin(Duration.ofMinutes(1));
    } finally {
      release.complete(true);
    }
  }
}
