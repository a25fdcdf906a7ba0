package org.rputestbed.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rputestbed.folder.Axis;
import org.rputestbed.plot.Heading;
import org.rputestbed.plot.LineChart;
import org.rputestbed.plot.Pen;
import org.rputestbed.plot.Quantity;
import org.rputestbed.plot.Reading;
import org.rputestbed.plot.RowChart;
import org.rputestbed.plot.Series;
import org.rputestbed.plot.Series.Dot;
import org.rputestbed.result.RunSettings;

/**
 * The data of one plot.
 *
 * @param x null if no numeric option varies; each line then has one cell
 * @param at the values of the axes that are held for this plot
 * @param conditions all that is held, in words
 */
record Panel(@Nullable Axis x, Map<String, String> at, String conditions, List<Line> lines) {
  /** The cells of one series, from left to right. */
  record Line(Map<String, String> at, Pen pen, List<Cell> cells) {
    String label() {
      return at.isEmpty() ? cells.get(0).settings().receiver() : Terms.phrases(at);
    }

    List<Dot> dots(Axis x, Function<Cell, Optional<Reading>> measure) {
      return cells.stream()
          .flatMap(cell -> measure.apply(cell).map(y -> new Dot(cell.position(x), y)).stream())
          .toList();
    }
  }

  /** The name of a plot's file. */
  String fileName(String stem) {
    return fileName(stem, x == null ? "" : x.name());
  }

  String fileName(String stem, String against) {
    return Stream.concat(
            Stream.of(against.isEmpty() ? stem : stem + "-vs-" + against),
            at.entrySet().stream().map(value -> value.getKey() + "-" + value.getValue()))
        .collect(Collectors.joining("-"));
  }

  Heading heading(String subject) {
    return new Heading(
        x == null ? subject : subject + " against " + Terms.noun(x.name()), conditions);
  }

  /**
   * Draws one measure of every line, unless no cell has it.
   *
   * @param references calculated values to draw beside it
   */
  void draw(
      Page page,
      String stem,
      String subject,
      Quantity quantity,
      Function<Cell, Optional<Reading>> measure,
      List<Reference> references) {
    if (cells().map(measure).allMatch(Optional::isEmpty)) {
      return;
    }
    page.figure(
        fileName(stem),
        x == null
            ? new RowChart(heading(subject), quantity, rows(measure, references)).toSvg()
            : new LineChart(
                    heading(subject),
                    Terms.axis(x.name()),
                    quantity,
                    series(x, measure, references))
                .toSvg());
  }

  /** A calculated value, which is the same for all lines of a panel. */
  record Reference(String label, Pen pen, ToDoubleFunction<RunSettings> value) {}

  Stream<Cell> cells() {
    return lines.stream().flatMap(line -> line.cells().stream());
  }

  private List<RowChart.Row> rows(
      Function<Cell, Optional<Reading>> measure, List<Reference> references) {
    var rows = new ArrayList<RowChart.Row>();
    for (Line line : lines) {
      measure
          .apply(line.cells().get(0))
          .ifPresent(y -> rows.add(new RowChart.Row(line.label(), Pen.of(0), y)));
    }
    RunSettings settings = lines.get(0).cells().get(0).settings();
    for (Reference reference : references) {
      Reading value = Reading.of(reference.value().applyAsDouble(settings));
      rows.add(new RowChart.Row(reference.label(), reference.pen(), value));
    }
    return rows;
  }

  private List<Series> series(
      Axis axis, Function<Cell, Optional<Reading>> measure, List<Reference> references) {
    var series = new ArrayList<Series>();
    for (Reference reference : references) {
      List<Dot> dots =
          cells()
              .map(
                  cell ->
                      new Dot(
                          cell.position(axis),
                          Reading.of(reference.value().applyAsDouble(cell.settings()))))
              .distinct()
              .sorted(Comparator.comparingDouble(Dot::x))
              .toList();
      series.add(new Series(reference.label(), reference.pen(), dots));
    }
    for (Line line : lines) {
      List<Dot> dots = line.dots(axis, measure);
      if (!dots.isEmpty()) {
        series.add(new Series(line.label(), line.pen(), dots));
      }
    }
    return series;
  }
}
