package org.rputestbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.rputestbed.folder.Axis;
import org.rputestbed.folder.Study;
import org.rputestbed.plot.Heading;
import org.rputestbed.plot.LineChart;
import org.rputestbed.plot.Pen;
import org.rputestbed.plot.Quantity;
import org.rputestbed.plot.Reading;
import org.rputestbed.plot.RowChart;
import org.rputestbed.plot.Series;
import org.rputestbed.result.RunResult;
import org.rputestbed.text.Words;

/** The report's section on throughput and latency. */
final class SpeedSection {
  private static final Quantity THROUGHPUT =
      new Quantity("Vectors per second", Quantity.Spacing.AMOUNT);
  private static final Quantity LATENCY = new Quantity("Latency (ms)", Quantity.Spacing.AMOUNT);

  /** Options that change the numbers and not the work. */
  private static final Set<String> NO_BEARING = Set.of("snr-db", "relaxation");

  private record Percentile(String name, String stem, ToDoubleFunction<RunResult.Latency> seconds) {
    Optional<Reading> millis(Cell cell) {
      return cell.timing(run -> 1e3 * seconds.applyAsDouble(run.latencySeconds()));
    }
  }

  private static final List<Percentile> PERCENTILES =
      List.of(
          new Percentile("p50", "latency-p50", RunResult.Latency::p50),
          new Percentile("p99", "latency-p99", RunResult.Latency::p99),
          new Percentile("p99.9", "latency-p999", RunResult.Latency::p999));

  private SpeedSection() {}

  static void write(Page page, Study study) {
    View bySize = new View(study, NO_BEARING);
    View view = bySize.cells().size() > 1 ? bySize : new View(study, Set.of());
    if (view.cells().stream().allMatch(cell -> throughput(cell).isEmpty())) {
      return;
    }
    page.section("Throughput and latency");
    page.paragraph(
        "Latency runs from a batch's intended send until its estimates are ready, so without --rate"
            + " it includes the wait in a full window. Runs that share a point are drawn as their"
            + " mean, with whiskers from the least to the most. The table of runs says what limited"
            + " each.");
    long cold =
        study.points().stream()
            .filter(point -> point.result().limit().evidence().contains(RunResult.Limit.COLD))
            .count();
    if (cold > 0) {
      page.notice(
          "In "
              + Words.count(cold, "run")
              + " "
              + RunResult.Limit.COLD
              + ", so the lab is faster than is shown here. The table of runs names them.");
    }
    Axis x =
        view.firstOf("rate", "window", "batch", "agents", "users", "antennas")
            .or(view::longest)
            .orElse(null);
    for (Panel panel : View.firstFew(page, view.panels(x, Set.of()))) {
      if (view.cells().size() > 1) {
        panel.draw(
            page, "throughput", "Throughput", THROUGHPUT, SpeedSection::throughput, List.of());
      }
      if (panel.lines().size() == 1) {
        drawPercentilesTogether(page, panel);
        continue;
      }
      for (Percentile percentile : PERCENTILES) {
        panel.draw(
            page,
            percentile.stem(),
            "Latency (" + percentile.name() + ")",
            LATENCY,
            percentile::millis,
            List.of());
      }
    }
  }

  private static Optional<Reading> throughput(Cell cell) {
    return cell.timing(RunResult::vectorsPerSecond);
  }

  private static void drawPercentilesTogether(Page page, Panel panel) {
    if (panel.cells().allMatch(cell -> throughput(cell).isEmpty())) {
      return;
    }
    Panel.Line line = panel.lines().get(0);
    Axis x = panel.x();
    Heading heading = panel.heading("Latency");
    var series = new ArrayList<Series>();
    var rows = new ArrayList<RowChart.Row>();
    for (Percentile percentile : PERCENTILES) {
      if (x == null) {
        rows.add(
            new RowChart.Row(
                percentile.name(),
                Pen.of(0),
                percentile.millis(line.cells().get(0)).orElseThrow()));
      } else {
        series.add(
            new Series(percentile.name(), Pen.of(series.size()), line.dots(x, percentile::millis)));
      }
    }
    page.figure(
        panel.fileName("latency"),
        x == null
            ? new RowChart(heading, LATENCY, rows).toSvg()
            : new LineChart(heading, Terms.axis(x.name()), LATENCY, series).toSvg());
  }
}
