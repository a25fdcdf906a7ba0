package org.rputestbed.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.Shape;
import org.rputestbed.lab.Topology;
import org.rputestbed.result.RunSettings;

/** What someone who watches a run is told. */
class NoticesTest implements RunListener {
  private final List<String> notices = new CopyOnWriteArrayList<>();
  private final AtomicInteger wirings = new AtomicInteger();

  @Override
  public void notice(String message) {
    notices.add(message);
  }

  @Override
  public void wired(RunSettings settings, Topology topology) {
    wirings.addAndGet(topology.size() == 2 ? 1 : 0);
  }

  @Test
  void aBoardThatKeepsDroppingOutIsNamedEachTime() throws Exception {
    Lab lab = SharedAgents.lab(2, Shape.CHAIN);
    Board flaky = lab.boards().get(1);
    try (Relay cable = new Relay(flaky.address().port(), false)) {
      Board behind = new Board("flaky", cable.address(), flaky.address(), 0, null, null, null);
      Run run =
          new Run(
              SharedAgents.with(lab, i -> i == 1 ? behind : lab.boards().get(i)),
              SharedAgents.settings("mr")
                  .antennas(4)
                  .users(2)
                  .blockLength(4)
                  .rate(400.0)
                  .forever(true)
                  .onFailure(RunSettings.OnFailure.BYPASS)
                  .build());
      var result =
          CompletableFuture.supplyAsync(() -> run.execute(this), task -> new Thread(task).start());
      try {
        for (int resets = 0; resets < 3; resets++) {
          awaitWirings(resets + 1);
          cable.cut(false);
        }
        awaitWirings(4);
      } finally {
        run.stop();
      }
      assertThat(result.get().failure()).isNull();
    }

    assertThat(notices).filteredOn(notice -> notice.endsWith("going on without flaky")).hasSize(3);
  }

  private void awaitWirings(int count) {
    await().atMost(Duration.ofMinutes(1)).until(() -> wirings.get() == count);
  }
}
