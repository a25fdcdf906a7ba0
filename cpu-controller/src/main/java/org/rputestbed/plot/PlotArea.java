package org.rputestbed.plot;

/** The rectangle that holds a chart's data. */
record PlotArea(double left, double top, double right, double bottom) {
  /** The room under the frame for the horizontal axis. */
  static final int AXIS_HEIGHT = 52;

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
