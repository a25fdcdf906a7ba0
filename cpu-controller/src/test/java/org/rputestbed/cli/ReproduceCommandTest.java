package org.rputestbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.folder.MadeUp;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.Study;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.LocalLab;
import org.rputestbed.paper.Case;
import org.rputestbed.paper.Comparison;
import org.rputestbed.paper.Published;
import org.rputestbed.paper.Reproduction;
import org.rputestbed.report.Report;
import org.rputestbed.result.RunSettings;
import org.rputestbed.sweep.Agents;
import org.rputestbed.sweep.PlannedRun;

class ReproduceCommandTest {
  private static final Agents AGENTS = new Agents(LocalLab.standIn(4), KernelChoice.AUTO);
  private static final Reproduction FULL = new Reproduction(false, 1);
  private static final List<PlannedRun> RUNS = FULL.runs(AGENTS);

  /** A study in which each run gives its published BER times a factor. */
  private static Study study(ToDoubleFunction<Published> factor) {
    Study study = Study.of(FULL.plan("reproduce", AGENTS));
    for (PlannedRun planned : RUNS) {
      RunSettings settings = planned.settings();
      Case run =
          new Case(
              settings.receiver(),
              (int) settings.snrDb(),
              settings.cycles(),
              settings.visibleUsers());
      double ber =
          Published.ALL.stream()
              .filter(point -> point.run().equals(run))
              .mapToDouble(point -> point.ber() * factor.applyAsDouble(point))
              .findFirst()
              .orElse(1e-4);
      study =
          study.with(
              new Point(
                  planned.place().at(),
                  1,
                  new MadeUp(settings.toBuilder()).errors(Math.round(ber * 1e6)).result()));
    }
    return study;
  }

  @Test
  void everyPublishedPointHasARunAndNoRunIsDoneTwice() {
    Study study = study(point -> 1);

    assertThat(study.points()).hasSameSizeAs(RUNS);
    assertThat(ReproduceCommand.conclude(study).failure()).isEmpty();
    assertThat(new Report(study).findings().get(0))
        .startsWith("192 of 192 published points agree.");
    assertThat(new Report(study).files())
        .containsKeys(
            "plots/fig-6a.svg",
            "plots/fig-6b.svg",
            "plots/fig-7a.svg",
            "plots/fig-7b.svg",
            "comparison.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "0.277, 1.049, true",
    "0.277, 1.051, false",
    "0.277, 0.949, false",
    "0.00906, 1.14, true",
    "0.00906, 1.16, false",
    "0.000437, 0.61, true",
    "0.000437, 0.59, false"
  })
  void onePointOutsideItsToleranceFailsTheCommand(double published, double factor, boolean agrees) {
    Study study = study(point -> point.ber() == published ? factor : 1);

    assertThat(ReproduceCommand.conclude(study).failure())
        .isEqualTo(
            agrees ? Optional.empty() : Optional.of("disagreement with the paper at 1 point"));
  }

  @Test
  void aPointThatWasNotMeasuredDoesNotAgree() {
    assertThat(Comparison.of(Study.of(FULL.plan("reproduce", AGENTS))))
        .hasSize(192)
        .noneMatch(Comparison::agrees);
  }
}
