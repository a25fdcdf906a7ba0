package org.rputestbed.plot;

import java.util.List;
import java.util.function.Function;

/** One labelled row for each value: bars from zero, or dots on a logarithmic axis. */
public record RowChart(Heading heading, Quantity quantity, List<Row> rows) {
  private static final int ROW_HEIGHT = 26;

  /** One value, drawn in the colour of its pen. */
  public record Row(String label, Pen pen, Reading reading) {}

  /** The chart, which must have a row. */
  public String toSvg() {
    double[] values = rows.stream().flatMapToDouble(row -> row.reading().extent()).toArray();
    Scale scale = quantity.scale(values, false);
    double left = Svg.MARGIN + 10 + widest(Row::label);
    double right = Svg.MARGIN + 16 + widest(this::valueText);
    double width = Math.max(600, left + 280 + right);
    var svg = new Svg(width, heading);
    var frame =
        new PlotArea(left, svg.top(), width - right, svg.top() + rows.size() * ROW_HEIGHT + 8);
    scale.drawBelow(svg, frame, quantity.label());
    double y = frame.top() + 4 + ROW_HEIGHT / 2.0;
    for (Row row : rows) {
      Reading reading = row.reading();
      String colour = row.pen().colour();
      double x = frame.x(scale.fraction(reading.value()));
      if (scale.logarithmic()) {
        svg.circle(x, y, 3.5, reading.upperBound() ? "none" : colour, colour);
      } else {
        svg.bar(left, y, x - left, colour);
      }
      double low = frame.x(scale.fraction(reading.low()));
      double high = frame.x(scale.fraction(reading.high()));
      if (reading.upperBound()) {
        svg.stroke(colour, 1.4, "", x - 4, y, x - 18, y, x - 13, y - 4, x - 18, y, x - 13, y + 4);
      } else if (high - low > 1) {
        svg.stroke(
            Svg.INK, 1, "", low, y - 4, low, y + 4, low, y, high, y, high, y - 4, high, y + 4);
      }
      svg.text(left - 8, y + 4.5, Svg.Anchor.END, Svg.INK, row.label());
      svg.text(width - Svg.MARGIN, y + 4.5, Svg.Anchor.END, Svg.INK, valueText(row));
      y += ROW_HEIGHT;
    }
    frame.drawAxes(svg);
    return svg.finish(frame.bottom() + PlotArea.AXIS_HEIGHT + 4);
  }

  private double widest(Function<Row, String> text) {
    return rows.stream().map(text).mapToDouble(Svg::widthOf).max().orElse(0);
  }

  private String valueText(Row row) {
    double value = row.reading().value();
    return (row.reading().upperBound() ? "< " : "")
        + (quantity.spacing() == Quantity.Spacing.PROBABILITY
            ? Numbers.scientific(value)
            : Numbers.rounded(value));
  }
}
