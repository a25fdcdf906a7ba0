package org.rputestbed.plot;

import java.util.List;

/** One element of a drawing, in pixels from the top left. Colours are #rrggbb, or {@link #NONE}. */
sealed interface Mark {
  String NONE = "none";

  /**
   * A line through the corners x, y, x, y and so on.
   *
   * @param dashes an SVG dash pattern; empty for a solid line
   */
  record Line(List<Double> corners, String colour, double thickness, String dashes)
      implements Mark {}

  record Polygon(List<Double> corners, String fill, String colour) implements Mark {}

  record Circle(double x, double y, double radius, String fill, String colour) implements Mark {}

  /**
   * A line of text.
   *
   * @param exponent is raised behind the text; mostly empty
   * @param upright whether it reads upwards
   */
  record Text(
      double x,
      double y,
      Svg.Anchor anchor,
      String colour,
      int size,
      String text,
      String exponent,
      boolean upright)
      implements Mark {}
}
