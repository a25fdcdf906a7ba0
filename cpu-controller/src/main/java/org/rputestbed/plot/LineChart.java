package org.rputestbed.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rputestbed.plot.Series.Dot;

/** Lines over two axes, with the legend under them, where it hides nothing. */
public record LineChart(Heading heading, Quantity x, Quantity y, List<Series> series) {
  private static final int WIDTH = 600;
  private static final int FRAME_HEIGHT = 290;
  private static final int SAMPLE_WIDTH = 32;
  private static final String BOUND = "no errors: upper bound";

  /** The chart, which must have a dot. */
  public String toSvg() {
    Scale across = x.scale(dots().mapToDouble(Dot::x).toArray(), false);
    Scale up =
        y.scale(dots().flatMapToDouble(dot -> dot.y().extent()).toArray(), across.logarithmic());
    double widestEntry = series.stream().mapToDouble(s -> entryWidth(s.label())).max().orElse(0);
    double width = Math.max(WIDTH, widestEntry + 2 * Svg.MARGIN);
    var svg = new Svg(width, heading);
    double labels = up.ticks().stream().mapToDouble(up::labelWidth).max().orElse(0);
    var frame = new PlotArea(46 + labels, svg.top() + 8, width - 28, svg.top() + 8 + FRAME_HEIGHT);

    for (double tick : up.ticks()) {
      double at = frame.y(up.fraction(tick));
      svg.line(frame.left(), at, frame.right(), at, Svg.GRID);
      up.drawLabel(svg, frame.left() - 7, at + 4.5, Svg.Anchor.END, tick);
      for (int step = 2; up.powers() && tick < up.max() && step < 10; step++) {
        double minor = frame.y(up.fraction(tick * step));
        svg.line(frame.left(), minor, frame.right(), minor, "#f1f3f5");
      }
    }
    svg.upright(Svg.MARGIN + 11, frame.y(0.5), y.label());
    across.drawBelow(svg, frame, x.label());
    frame.drawAxes(svg);
    for (Series line : series) {
      draw(svg, line, v -> frame.x(across.fraction(v)), v -> frame.y(up.fraction(v)));
    }
    return svg.finish(drawLegend(svg, width, frame.bottom() + PlotArea.AXIS_HEIGHT));
  }

  private Stream<Dot> dots() {
    return series.stream().flatMap(line -> line.dots().stream());
  }

  private static void draw(Svg svg, Series line, DoubleUnaryOperator toX, DoubleUnaryOperator toY) {
    Pen pen = line.pen();
    var joined = DoubleStream.builder();
    for (Dot dot : line.dots()) {
      double x = toX.applyAsDouble(dot.x());
      double y = toY.applyAsDouble(dot.y().value());
      if (dot.y().upperBound()) {
        // A bound is no value, so the line does not pass through it.
        pen.drawLine(svg, joined.build().toArray());
        joined = DoubleStream.builder();
        drawArrow(svg, pen.colour(), x, y + pen.radius());
      } else {
        joined.add(x).add(y);
      }
      double low = toY.applyAsDouble(dot.y().low());
      double high = toY.applyAsDouble(dot.y().high());
      if (low - high > 1) {
        svg.line(x, low, x, high, pen.colour());
        svg.line(x - 3, low, x + 3, low, pen.colour());
        svg.line(x - 3, high, x + 3, high, pen.colour());
      }
      pen.drawMarker(svg, x, y);
    }
    pen.drawLine(svg, joined.build().toArray());
  }

  private static void drawArrow(Svg svg, String colour, double x, double y) {
    svg.stroke(colour, 1.4, "", x, y, x, y + 11);
    svg.stroke(colour, 1.4, "", x - 3.5, y + 6, x, y + 11, x + 3.5, y + 6);
  }

  /** Returns the height of the whole chart. */
  private double drawLegend(Svg svg, double width, double top) {
    var entries = new ArrayList<>(series.stream().filter(s -> !s.label().isEmpty()).toList());
    // Measured series are drawn last, to lie on top, but are named first.
    entries.sort(Comparator.comparing(entry -> entry.pen().radius() == 0));
    if (dots().anyMatch(dot -> dot.y().upperBound())) {
      entries.add(new Series(BOUND, Pen.of(0), List.of()));
    }
    double left = Svg.MARGIN;
    double middle = top + 12;
    Pen previous = null;
    for (Series entry : entries) {
      Pen pen = entry.pen();
      boolean firstReference = previous != null && previous.radius() > 0 && pen.radius() == 0;
      if (firstReference || (left > Svg.MARGIN && left + entryWidth(entry.label()) > width)) {
        left = Svg.MARGIN;
        middle += 21;
      }
      if (entry.label().equals(BOUND)) {
        drawArrow(svg, Svg.MUTED, left + SAMPLE_WIDTH / 2.0, middle - 6);
      } else {
        pen.drawLine(svg, left, middle, left + SAMPLE_WIDTH, middle);
        pen.drawMarker(svg, left + SAMPLE_WIDTH / 2.0, middle);
      }
      svg.text(left + SAMPLE_WIDTH + 6, middle + 4.5, Svg.Anchor.START, Svg.INK, entry.label());
      left += entryWidth(entry.label());
      previous = pen;
    }
    return entries.isEmpty() ? top + 4 : middle + 20;
  }

  private static double entryWidth(String label) {
    return SAMPLE_WIDTH + 6 + Svg.widthOf(label) + 14;
  }
}
