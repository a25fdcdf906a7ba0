package org.rputestbed.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rputestbed.folder.MadeUp;
import org.rputestbed.folder.Plan;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.Study;
import org.rputestbed.plot.Reading;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunResult.Outcome;
import org.rputestbed.result.RunSettings;
import org.rputestbed.signal.Labels;
import org.xml.sax.InputSource;

class ReportTest {
  private static List<Scaling> scalings(Study study) {
    return Scaling.of(new View(study, BandwidthSection.NO_BEARING));
  }

  private static Cell cell(MadeUp... runs) {
    return new Cell(Map.of(), Stream.of(runs).map(MadeUp::result).toList());
  }

  private static MadeUp seeded(long seed) {
    return new MadeUp(RunSettings.builder().seed(seed));
  }

  @Test
  void timingsOfColdCodeAreFlaggedBesideTheirPlots() {
    Function<MadeUp, String> page =
        run ->
            new Report(
                    Study.of(new Plan(Plan.Kind.RUN, "run", List.of(), 1, 1, Map.of()))
                        .with(new Point(Map.of(), 1, run.result())))
                .files()
                .get("report.html");
    assertThat(page.apply(seeded(1).evidence("busy; " + RunResult.Limit.COLD)))
        .contains("In 1 run the JIT was still at work");
    assertThat(page.apply(seeded(1))).doesNotContain("JIT");
  }

  @Test
  void aPlotNamesTheUnusualSettingsThatShapeIt() {
    MadeUp unusual =
        new MadeUp(
            RunSettings.builder().labels(Labels.GRAY).replay(8).preload(true).precombine(true));
    assertThat(Terms.phrases(Terms.shared(List.of(unusual.result()))))
        .endsWith("blocks of 168, gray labels, 8 blocks replayed, preloaded, precombined");
    assertThat(Terms.phrases(Terms.shared(List.of(unusual.result(), seeded(1).result()))))
        .endsWith("blocks of 168");
  }

  @Test
  void theSlopeAndTheCrossingsAreThoseOfTheMeasuredBytes() {
    List<Scaling> all = scalings(Studies.bandwidth());

    assertThat(all.get(0).slope()).isCloseTo(8, within(1e-9));
    assertThat(all.get(0).intercept()).isCloseTo(0.25, within(1e-9));
    assertThat(all.get(0).reachesCentralizedCount())
        .isEqualTo("stops saving at K = 128 (extrapolated)");
    assertThat(all.get(0).reachesBaseline()).isEqualTo("still saves at K = 128 (extrapolated)");
    // 8K + K²/8 is 1024 at K = 64, and 1024 + 4K at K = 75.9.
    assertThat(all.get(1).straight()).isFalse();
    assertThat(all.get(1).reachesCentralizedCount()).isEqualTo("stops saving at K = 64");
    assertThat(all.get(1).sumReachesBaseline()).isEqualTo("stops saving at K = 76 (extrapolated)");
    assertThat(all.get(2).reachesCentralizedCount()).isEmpty();
  }

  @Test
  void heartbeatsDoNotMoveACrossingFarFromTheMeasuredPoints() {
    Study study =
        MadeUp.sweep(
            1,
            place -> {
              int users = Integer.parseInt(place.at().get("users"));
              return new MadeUp(RunSettings.builder().antennas(512).users(users))
                  .bytesPerVector(8 * users)
                  .otherBytes(users == 4 ? 300 : 150);
            },
            MadeUp.axis("users", "2,4,8"));

    assertThat(scalings(study).get(0).reachesCentralizedCount())
        .isEqualTo("stops saving at K = 512 (extrapolated)");
  }

  @Test
  void moreCyclesStopSavingSooner() {
    assertThat(scalings(Studies.cycles()))
        .extracting(Scaling::reachesCentralizedCount)
        .containsExactly("stops saving at K = 64", "stops saving at K = 32");
  }

  @Test
  void repeatsNarrowTheIntervalOnlyIfTheirSignalsDiffer() {
    Reading independent = cell(seeded(1), seeded(2), seeded(3), seeded(4)).ber().orElseThrow();
    Reading same = cell(seeded(1), seeded(1), seeded(1), seeded(1)).ber().orElseThrow();

    assertThat(independent.value()).isEqualTo(100e-6);
    assertThat(independent.low()).isCloseTo(90e-6, within(1e-12));
    assertThat(independent.high()).isCloseTo(110e-6, within(1e-12));
    assertThat(same.high()).isCloseTo(120e-6, within(1e-12));
  }

  @Test
  void noErrorsIsAnUpperBound() {
    assertThat(cell(seeded(1).errors(0)).ber()).contains(Reading.below(3e-6));
    assertThat(new Report(Studies.bandwidth()).files().get("plots/ber-vs-users.svg"))
        .contains("no errors: upper bound");
  }

  @Test
  void aPointThatDivergedOnceHasNoBerAndIsNamed() {
    assertThat(cell(seeded(1), seeded(2).status(Outcome.DIVERGED)).ber()).isEmpty();
    assertThat(new Report(Studies.diverged()).files().get("plots/ber-vs-relaxation.svg"))
        .contains("diverged and not drawn: 1 point");
    assertThat(new Report(Studies.diverged()).notices())
        .containsExactly("No BER for the run at λ = 3: a broke.");
  }

  @Test
  void theReportShowsWhatWasSwept() {
    assertThat(new Report(Studies.bandwidth()).files())
        .containsKeys(
            "plots/busiest-link-vs-users.svg",
            "plots/all-links-vs-users.svg",
            "plots/injection-vs-users.svg",
            "plots/ber-vs-users.svg",
            "plots/ber-vs-bytes.svg",
            "plots/throughput-vs-users.svg",
            "plots/latency-p99-vs-users.svg",
            "plots/topology-chain-2-zf.svg");
    assertThat(new Report(Studies.manyAxes()).files())
        .containsKeys("plots/busiest-link-vs-antennas.svg", "plots/ber-vs-snr-db.svg");
  }

  @Test
  void boardNamesStayTextInThePageAndThePlots() throws Exception {
    Map<String, String> files = new Report(Studies.oddNames()).files();
    var svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(files.get("plots/topology-chain-3-sdk.svg"))));

    assertThat(svg.getDocumentElement().getTextContent())
        .contains("<script>alert('&\"')</script>", "基板");
    assertThat(files.get("report.html")).doesNotContain("<script").contains("&lt;script&gt;");
  }

  @ParameterizedTest
  @EnumSource(Outcome.class)
  void aLoneRunHasAReportHoweverItEnded(Outcome status) {
    Study study = MadeUp.sweep(1, place -> seeded(1).status(status));

    String page = new Report(study).files().get("report.html");

    assertThat(page).contains("plots/bytes.svg").doesNotContain("NaN");
    assertThat(page.contains("Partial"))
        .isEqualTo(status == Outcome.INTERRUPTED || status == Outcome.FAILED);
  }
}
