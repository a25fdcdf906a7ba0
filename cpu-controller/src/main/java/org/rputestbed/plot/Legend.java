package org.rputestbed.plot;

import java.util.Comparator;
import java.util.List;

/** The names of a chart's series, in rows under it, where they hide nothing. */
final class Legend {
  private static final int SAMPLE = 26;
  private static final int GAP = 5;
  private static final String ROUGH = "rough estimate";

  private final Svg svg;
  private double left = Svg.EDGE;
  private double top;
  private double bottom;

  private Legend(Svg svg, double top) {
    this.svg = svg;
    this.top = top;
    bottom = top;
  }

  /** Returns where it ends. */
  static double draw(Svg svg, double top, List<Series> series) {
    var legend = new Legend(svg, top);
    series.stream()
        .filter(line -> !line.label().isEmpty() && line.kind() != Series.Kind.UNLISTED)
        // Measured series are drawn last, to lie on top, but are named first.
        .sorted(Comparator.comparing(line -> line.pen().radius() == 0))
        .forEach(legend::add);
    if (series.stream().flatMap(line -> line.drawn().stream()).anyMatch(dot -> dot.y().rough())) {
      double x = legend.place(ROUGH);
      Pen.of(Svg.MUTED, Pen.Marker.CIRCLE, true)
          .drawBrackets(svg, x + SAMPLE / 2.0, legend.middle());
    }
    return legend.bottom + Svg.EDGE;
  }

  private void add(Series line) {
    boolean onlyBounds = line.drawn().isEmpty() && !line.dots().isEmpty();
    double x = place(line.label() + (onlyBounds ? " (no errors)" : ""));
    line.pen().drawLine(svg, x, middle(), x + SAMPLE, middle());
    line.pen().drawMarker(svg, x + SAMPLE / 2.0, middle());
  }

  private double middle() {
    return top + Svg.LINE / 2.0;
  }

  /** Writes a label, and returns where its sample starts. */
  private double place(String label) {
    double width = SAMPLE + GAP + Svg.smallWidthOf(label);
    if (left > Svg.EDGE && left + width > Drawing.COLUMN - Svg.EDGE) {
      left = Svg.EDGE;
      top = bottom;
    }
    double y = middle() + 4;
    for (String line : Svg.smallLinesOf(label, Drawing.COLUMN - 2 * Svg.EDGE - SAMPLE - GAP)) {
      svg.smallText(left + SAMPLE + GAP, y, line);
      y += Svg.LINE;
    }
    bottom = Math.max(bottom, y - 4 - Svg.LINE / 2.0 + 1);
    double start = left;
    left += width + 2 * GAP;
    return start;
  }
}
