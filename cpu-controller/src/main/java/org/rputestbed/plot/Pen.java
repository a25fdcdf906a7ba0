package org.rputestbed.plot;

import java.util.List;

/**
 * How a series is drawn. Series differ in marker and dashes as well as in colour, so they can be
 * told apart in grey, and where they coincide.
 *
 * @param dashes an SVG dash pattern; empty for a solid line
 * @param thickness of the line; 0 for none
 * @param radius of the marker; 0 for none
 */
public record Pen(
    String colour, String dashes, double thickness, Marker marker, double radius, boolean filled) {

  /** How many series one plot can tell apart. */
  public static final int COUNT = 8;

  /** Okabe and Ito's palette for colour-blind readers, with wine for its yellow, faint on white. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#882255");

  private static final List<String> DASHES =
      List.of("", "7 5", "2 3", "", "10 3 2 3", "7 5", "2 3", "10 3 2 3");

  /** A shape, as a regular polygon. Sizes differ so that markers at one place nest. */
  public enum Marker {
    CIRCLE(0, 0, 6),
    SQUARE(4, 45, 3.6),
    UP(3, -90, 4.5),
    DIAMOND(4, 0, 4),
    RIGHT(3, 0, 4.5),
    PENTAGON(5, -90, 4.2),
    LEFT(3, 180, 4.5),
    DOWN(3, 90, 4.5);

    private final int corners;
    private final int firstDegrees;

    private final double radius;

    Marker(int corners, int firstDegrees, double radius) {
      this.radius = radius;
      this.corners = corners;
      this.firstDegrees = firstDegrees;
    }
  }

  /** The pen of the series at {@code index}, from 0. */
  public static Pen of(int index) {
    int i = index % COUNT;
    // When the colours come round again, they meet other markers.
    Marker marker = Marker.values()[(i + index / COUNT) % COUNT];
    return new Pen(COLOURS.get(i), DASHES.get(i), 1.6, marker, marker.radius, false);
  }

  /** A wide pale line for a calculated value, which stays visible under a measured one. */
  public static Pen reference(String dashes) {
    return new Pen("#c3c8cf", dashes, 5, Marker.CIRCLE, 0, false);
  }

  /** Large hollow markers with no line. */
  public Pen markersOnly() {
    return new Pen(colour, "", 0, marker, 5.5, false);
  }

  /** A line with small filled markers, which fit inside those of {@link #markersOnly}. */
  public Pen fine() {
    return new Pen(colour, dashes, 1.4, marker, 1.8, true);
  }

  void drawLine(Svg svg, double... corners) {
    if (thickness > 0 && corners.length >= 4) {
      svg.stroke(colour, thickness, dashes, corners);
    }
  }

  void drawMarker(Svg svg, double x, double y) {
    if (radius == 0) {
      return;
    }
    String fill = filled ? colour : "none";
    if (marker == Marker.CIRCLE) {
      svg.circle(x, y, radius, fill, colour);
      return;
    }
    double[] corners = new double[2 * marker.corners];
    for (int i = 0; i < marker.corners; i++) {
      double angle = Math.toRadians(marker.firstDegrees + 360.0 * i / marker.corners);
      corners[2 * i] = x + 1.2 * radius * Math.cos(angle);
      corners[2 * i + 1] = y + 1.2 * radius * Math.sin(angle);
    }
    svg.polygon(fill, colour, corners);
  }
}
