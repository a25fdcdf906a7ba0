package org.rputestbed.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.rputestbed.plot.Series.Dot;

/** A chart's series at their places in pixels. Where lines coincide, they take turns. */
final class Traces {
  /** Lines closer than this would hide each other. */
  private static final double NEAR = 1.2;

  private static final double TURN = 9;

  /** Long enough to show the dashes that tell lines of one colour apart. */
  private static final double DASHED_TURN = 24;

  private static final int MARKERS_ON_A_CURVE = 4;

  private record Stretch(int series, double x1, double y1, double x2, double y2) {
    boolean coincidesWith(Stretch other) {
      return Math.hypot(x1 - other.x1, y1 - other.y1) < NEAR
          && Math.hypot(x2 - other.x2, y2 - other.y2) < NEAR;
    }

    double x(double fraction) {
      return x1 + fraction * (x2 - x1);
    }

    double y(double fraction) {
      return y1 + fraction * (y2 - y1);
    }
  }

  private final List<Series> series;
  private final DoubleUnaryOperator toX;
  private final DoubleUnaryOperator toY;
  private final List<List<Stretch>> stretches = new ArrayList<>();

  Traces(List<Series> series, DoubleUnaryOperator toX, DoubleUnaryOperator toY) {
    this.series = series;
    this.toX = toX;
    this.toY = toY;
    for (Series line : series) {
      var own = new ArrayList<Stretch>();
      for (int i = 1; i < line.dots().size() && line.pen().thickness() > 0; i++) {
        Dot from = line.dots().get(i - 1);
        Dot to = line.dots().get(i);
        if (!from.y().upperBound() && !to.y().upperBound()) {
          own.add(new Stretch(stretches.size(), x(from), y(from), x(to), y(to)));
        }
      }
      stretches.add(own);
    }
  }

  private double x(Dot dot) {
    return toX.applyAsDouble(dot.x());
  }

  private double y(Dot dot) {
    return toY.applyAsDouble(dot.y().value());
  }

  /** The measured series that run along a stretch, its own included. Wide lines show anyway. */
  private List<Integer> sharing(Stretch stretch) {
    if (!isMeasured(stretch.series())) {
      return List.of(stretch.series());
    }
    return stretches.stream()
        .flatMap(List::stream)
        .filter(other -> isMeasured(other.series()) && other.coincidesWith(stretch))
        .map(Stretch::series)
        .distinct()
        .toList();
  }

  private boolean isMeasured(int index) {
    return series.get(index).pen().radius() > 0;
  }

  /** The labels of each group of series that coincide from end to end. */
  List<List<String>> coinciding() {
    var groups = new ArrayList<List<String>>();
    for (List<Stretch> own : stretches) {
      if (!own.isEmpty()) {
        var group = new ArrayList<>(sharing(own.get(0)));
        own.forEach(stretch -> group.retainAll(sharing(stretch)));
        group.removeIf(other -> stretches.get(other).size() != own.size());
        List<String> labels = group.stream().map(other -> series.get(other).label()).toList();
        if (labels.size() > 1 && !labels.contains("") && !groups.contains(labels)) {
          groups.add(labels);
        }
      }
    }
    return groups;
  }

  void draw(Svg svg) {
    for (int index = 0; index < series.size(); index++) {
      drawLine(svg, index);
    }
    for (int index = 0; index < series.size(); index++) {
      drawDots(svg, index);
    }
  }

  private void drawLine(Svg svg, int index) {
    Pen pen = series.get(index).pen();
    // One path for as long as it can be, so that the dashes run on round its corners.
    var path = DoubleStream.builder();
    double endX = Double.NaN;
    double turned = 0;
    for (Stretch stretch : stretches.get(index)) {
      List<Integer> sharing = sharing(stretch);
      if (stretch.x1() != endX || sharing.size() > 1) {
        pen.drawLine(svg, path.build().toArray());
        path = DoubleStream.builder();
        endX = Double.NaN;
      }
      if (sharing.size() > 1) {
        turned = drawTurns(svg, stretch, sharing, turned);
        continue;
      }
      if (Double.isNaN(endX)) {
        path.add(stretch.x1()).add(stretch.y1());
      }
      path.add(stretch.x2()).add(stretch.y2());
      endX = stretch.x2();
    }
    pen.drawLine(svg, path.build().toArray());
  }

  /** Draws one series' share of a stretch. Turns are counted on from {@code before}. */
  private double drawTurns(Svg svg, Stretch stretch, List<Integer> sharing, double before) {
    Pen pen = series.get(stretch.series()).pen();
    boolean dashed = sharing.stream().anyMatch(one -> !series.get(one).pen().dashes().isEmpty());
    double length = Math.hypot(stretch.x2() - stretch.x1(), stretch.y2() - stretch.y1());
    double turns = length / (dashed ? DASHED_TURN : TURN);
    for (int turn = (int) before; turn < before + turns; turn++) {
      if (sharing.get(turn % sharing.size()) == stretch.series()) {
        double from = Math.max(0, (turn - before) / turns);
        double to = Math.min(1, (turn + 1 - before) / turns);
        svg.stroke(
            pen.colour(),
            1.4 * pen.thickness(),
            pen.dashes(),
            stretch.x(from),
            stretch.y(from),
            stretch.x(to),
            stretch.y(to));
      }
    }
    return before + turns;
  }

  private void drawDots(Svg svg, int index) {
    Series line = series.get(index);
    List<Dot> dots = line.drawn();
    // Markers between the points are staggered, so that no two series' meet.
    double stagger = (index + 0.5) / series.size();
    if (dots.size() == 1 && !isMeasured(index)) {
      // With neither a marker nor a neighbour, it would not show.
      Dot only = dots.get(0);
      line.pen().drawLine(svg, x(only) - 6, y(only), x(only) + 6, y(only));
    } else if (line.kind() == Series.Kind.LEVEL && !dots.isEmpty()) {
      Dot first = dots.get(0);
      double along = 0.1 + 0.8 * stagger;
      drawDot(svg, line.pen(), x(first) + along * (x(dots.get(dots.size() - 1)) - x(first)), first);
    } else if (line.kind() == Series.Kind.CURVE && !dots.isEmpty()) {
      for (int i = 0; i < MARKERS_ON_A_CURVE; i++) {
        Dot dot = dots.get((int) ((i + stagger) / MARKERS_ON_A_CURVE * dots.size()));
        drawDot(svg, line.pen(), x(dot), dot);
      }
    } else {
      dots.forEach(dot -> drawDot(svg, line.pen(), x(dot), dot));
    }
  }

  private void drawDot(Svg svg, Pen pen, double x, Dot dot) {
    double low = toY.applyAsDouble(dot.y().low());
    double high = toY.applyAsDouble(dot.y().high());
    if (dot.y().rough()) {
      pen.drawBrackets(svg, x, y(dot));
    } else if (low - high > 2 * pen.radius() + 1) {
      svg.line(x, low, x, high, pen.colour());
      svg.line(x - 2.5, low, x + 2.5, low, pen.colour());
      svg.line(x - 2.5, high, x + 2.5, high, pen.colour());
    }
    pen.drawMarker(svg, x, y(dot));
  }
}
