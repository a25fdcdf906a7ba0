package org.rputestbed.plot;

/** A rectangle of a drawing, such as the one that holds a chart's data. */
record PlotArea(double left, double top, double right, double bottom) {
  double x(double fraction) {
    return left + fraction * (right - left);
  }

  double y(double fraction) {
    return bottom - fraction * (bottom - top);
  }

  void drawAxes(Svg svg) {
    svg.stroke(Svg.MUTED, 1, "", left, top, left, bottom, right, bottom);
  }
}
