package org.rputestbed.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.board.Heap;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.result.RunSettings;
import org.rputestbed.run.Run;
import org.rputestbed.survey.BoardReport;
import org.rputestbed.survey.Survey;
import org.rputestbed.sweep.Agents;

class LocalLabTest {
  @Test
  void agentsLiveInThisJvmUntilTheLabCloses() {
    long children = ProcessHandle.current().children().count();
    Lab lab;
    try (LocalLab local = LocalLab.start(3, KernelChoice.SIMD)) {
      lab = local.lab();
      assertThat(Survey.of(lab)).hasSize(3).allMatch(BoardReport::reachable);
      assertThat(ProcessHandle.current().children()).hasSize((int) children);
    }
    assertThat(Survey.of(lab)).noneMatch(BoardReport::reachable);
  }

  @Test
  void agentsDoNotCountOnTheHeapThatTheControllerNeeds() {
    long before = Heap.bytesForAgents();
    RunSettings settings = RunSettings.builder().warmupSeconds(0).vectors(168L).build();
    Heap.Reservation controllers = Heap.reserve(before);
    try (controllers;
        LocalLab local = LocalLab.start(2, KernelChoice.PLAIN)) {
      assertThatThrownBy(() -> new Run(local.lab(), settings).execute())
          .hasMessageContainingAll("it has 0 MB for runs", "--separate-processes");
    }
    assertThat(Heap.bytesForAgents()).isEqualTo(before);
  }

  @Test
  void aPlanRecordsSeparateProcessesAndIsOtherwiseAsItWas() {
    Lab lab = LocalLab.standIn(2);
    assertThat(new Agents(lab, KernelChoice.AUTO).terms())
        .isEqualTo(Map.of("topology", "chain", "agents", "2", "kernel", "auto"));
    assertThat(new Agents(lab, KernelChoice.AUTO, true).terms())
        .containsEntry("separate-processes", "true");
  }

  @Test
  void ourJvmOptionsGiveWayToTheUsers(@TempDir Path folder) throws Exception {
    assertThat(JvmOptions.forAgents(1, Map.of()))
        .contains("--add-modules=jdk.incubator.vector", "-XX:+UseSerialGC", "-Xms16m", "-Xmn6m");
    Path file = Files.writeString(folder.resolve("options"), "# -Xmx1g\n-XX:+UseZGC\n");
    for (String choice : List.of("-Da=b -XX:+UseG1GC", "@" + file, "-XX:VMOptionsFile=" + file)) {
      assertThat(JvmOptions.forAgents(1, Map.of("JDK_JAVA_OPTIONS", choice)))
          .contains("-Xms16m")
          .doesNotContain("-XX:+UseSerialGC", "-Xmn6m");
    }
    assertThat(JvmOptions.forAgents(4, Map.of("RPU_AGENT_JAVA_OPTS", "-Xmx40m")))
        .contains("-XX:+UseSerialGC")
        .noneMatch(option -> option.matches("-Xm[sn].*"));
  }
}
