package org.rputestbed.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.Shape;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunSettingsBuilder;

/** Long use must leave nothing behind in an agent. It takes a quarter of an hour. */
@EnabledIfSystemProperty(
    named = "rpu.soak",
    matches = "true",
    disabledReason = "run it with -Drpu.soak=true")
@Isolated("it loads the machine by itself")
class SoakIT {
  private static final String[] JVM = {"--add-modules=jdk.incubator.vector", "-Xms16m", "-Xmn6m"};
  private static final Pattern TOTAL = Pattern.compile("Total +\\d+ +(\\d+)");

  @TempDir Path folder;

  private record Footprint(
      double liveHeap, double direct, double resident, double threads, double files) {
    static Footprint of(Shelf shelf, int board) throws Exception {
      // The histogram collects the garbage first.
      Process jcmd =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                  "" + shelf.pid(board),
                  "GC.class_histogram")
              .start();
      Matcher total =
          TOTAL.matcher(new String(jcmd.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
      assertThat(total.find()).isTrue();
      return new Footprint(
          Double.parseDouble(total.group(1)),
          shelf.metric(board, "rpu_agent_direct_bytes"),
          shelf.metric(board, "rpu_agent_resident_bytes"),
          shelf.metric(board, "rpu_agent_threads"),
          shelf.metric(board, "rpu_agent_open_files"));
    }
  }

  private void assertFlat(String what, Consumer<Lab> before, Consumer<Lab> work) throws Exception {
    try (Shelf shelf = new Shelf(4, folder, JVM)) {
      before.accept(shelf.withoutRelays());
      Footprint.of(shelf, 1);
      Footprint early = Footprint.of(shelf, 1);
      work.accept(shelf.withoutRelays());
      Footprint late = Footprint.of(shelf, 1);
      System.out.printf("%s:%n  %s%n  %s%n", what, early, late);
      assertThat(late.liveHeap()).isLessThan(early.liveHeap() + 1e6);
      assertThat(late.direct()).isLessThan(early.direct() + 3e6);
      assertThat(late.threads()).isLessThanOrEqualTo(early.threads() + 1);
      assertThat(late.files()).isLessThanOrEqualTo(early.files() + 2);
    }
  }

  private static void run(Lab lab, RunSettingsBuilder settings) {
    assertThat(new Run(lab, settings.build()).execute().status())
        .isEqualTo(RunResult.Outcome.COMPLETE);
  }

  private static void runs(Lab lab, int count) {
    List<Receiver> receivers = Receivers.all();
    for (int i = 0; i < count; i++) {
      run(
          lab.withShape(i % 5 == 0 ? Shape.RING : Shape.CHAIN),
          SharedAgents.settings(receivers.get(i % receivers.size()).name())
              .cycles(receivers.get(i % receivers.size()).leastCycles())
              .users(1 + i % 16)
              .vectors(500L));
    }
  }

  @Test
  void tenMinutesOfLoadLeaveAnAgentAsItWas() throws Exception {
    assertFlat(
        "After 30 s and after 10 more minutes",
        lab -> run(lab, SharedAgents.settings("bdk").cycles(2).durationSeconds(30.0)),
        lab -> run(lab, SharedAgents.settings("bdk").cycles(2).durationSeconds(600.0)));
  }

  @Test
  void aThousandRunsLeaveAnAgentAsItWas() throws Exception {
    assertFlat(
        "After 100 runs and after 1,000 more", lab -> runs(lab, 100), lab -> runs(lab, 1000));
  }
}
