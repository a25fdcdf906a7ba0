package org.rputestbed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.ResultFolder;
import org.rputestbed.folder.Study;
import org.rputestbed.result.Json;
import org.rputestbed.system.Slow;

/** Studies as processes: cut short, resumed, and checked against the paper. */
class StudyIT {
  private static final String SWEEP =
      "sweep --users 2 --duration 0.1s,2s,0.2s --agents 1 --warmup 0s --failure-deadline 60s";

  @TempDir Path dir;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void endProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  private Process start(String words) throws IOException {
    var command = new ArrayList<>(List.of(System.getProperty("rpu.root") + "/bin/cpu-controller"));
    command.addAll(List.of((words + " --out out --metrics-listen off").split(" ")));
    Process process =
        new ProcessBuilder(command)
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log(started.size()).toFile())
            .start();
    started.add(process);
    return process;
  }

  private Path log(int index) {
    return dir.resolve("log-" + index);
  }

  private String outputOf(Process process, int exitCode) throws Exception {
    assertThat(process.waitFor(4, TimeUnit.MINUTES)).isTrue();
    String output = Files.readString(log(started.indexOf(process)));
    assertThat(process.exitValue()).as(output).isEqualTo(exitCode);
    return output;
  }

  private Study stored() throws IOException {
    return Json.MAPPER.readValue(dir.resolve("out/results.json").toFile(), Study.class);
  }

  private Process startAndAwaitFirstPoint(String words) throws IOException {
    Process process = start(words);
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(20))
        .until(() -> Files.exists(dir.resolve("out/results.csv")));
    return process;
  }

  @Test
  @Slow
  void afterAKillTheSameCommandResumes() throws Exception {
    startAndAwaitFirstPoint(SWEEP).destroyForcibly().waitFor();
    Study before = stored();
    assertThat(before.partial()).isTrue();

    assertThat(outputOf(start(SWEEP), 0)).contains("Resuming: " + before.points().size() + " of 3");

    assertThat(stored().points()).hasSize(3).containsAll(before.points()).allMatch(Point::finished);
  }

  @Test
  @Slow
  void aSweepGrownInThreeStepsAndKilledInOneEqualsTheSweepRunAtOnce() throws Exception {
    String small = "sweep -M 16 -K 4 --agents 2 --vectors 1680 --warmup 0s --failure-deadline 60s";
    String whole = small + " --snr-db -4:4:2 --receiver vdk,zf,bdk --repeat 2";
    outputOf(start(small + " --snr-db -2,0 --receiver zf"), 0);
    Process second = start(whole.replace(" --repeat 2", ""));
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(5))
        .until(() -> stored().points().size() > 2);
    second.destroyForcibly().waitFor();
    Study killed = stored();
    assertThat(killed.partial()).isTrue();

    outputOf(start(whole), 0);
    Study grown = stored();
    outputOf(start(whole + " --overwrite"), 0);

    assertThat(grown.points()).hasSize(30).containsAll(killed.points());
    assertThat(WithFolders.figures(grown)).isEqualTo(WithFolders.figures(stored()));
  }

  @Test
  @Slow
  void aRunningSweepKeepsOthersOutAndASignalLeavesAPartialReport() throws Exception {
    Process sweep = startAndAwaitFirstPoint(SWEEP.replace(",2s,", ",1h,"));
    assertThatThrownBy(() -> ResultFolder.existing(dir.resolve("out")))
        .hasMessageContaining("another command is writing");

    sweep.destroy();

    assertThat(outputOf(sweep, 1))
        .contains("interrupted; 1 of 3 runs are in out, and the same command resumes");
    assertThat(dir.resolve("out/report.html")).content().contains("Partial: 1 of 3 runs");
  }

  @Test
  @Slow
  void aLostAgentEndsTheSweepAndKeepsWhatWasMeasured() throws Exception {
    Process sweep =
        startAndAwaitFirstPoint(SWEEP.replace(",2s,", ",1h,") + " --separate-processes");

    sweep.children().forEach(ProcessHandle::destroyForcibly);

    assertThat(outputOf(sweep, 1)).contains("rpu-1", "1 of 3 runs are in out");
    assertThat(stored().finishedRuns()).isOne();
  }

  @Test
  @Slow
  void onePointOfEachOfThePapersCurvesIsReproduced() throws Exception {

    assertThat(outputOf(start("reproduce --quick"), 0)).contains("19 of 19 published points agree");
    assertThat(dir.resolve("out/plots/fig-7b.svg")).content().contains("vdk");
  }
}
