package org.rputestbed.plot;

import java.util.List;
import java.util.stream.Stream;
import org.rputestbed.api.Internal;

/**
 * One line of a chart.
 *
 * @param label empty to keep it out of the legend
 * @param dots in the order in which they are joined; none for an entry of the legend alone
 */
public record Series(String label, Pen pen, List<Dot> dots, Kind kind) {
  /** One place on a line. */
  public record Dot(double x, Reading y) {}

  /** What the dots are. */
  @Internal
  public enum Kind {
    POINTS,
    /** Points that the legend leaves out. */
    UNLISTED,
    /** So many that only a few get a marker. */
    CURVE,
    /** The ends of a value that holds all along the axis. */
    LEVEL
  }

  public Series(String label, Pen pen, List<Dot> dots) {
    this(label, pen, dots, Kind.POINTS);
  }

  /** Its first value, if it has one, as a level line. */
  @Internal
  public Series across(double from, double to) {
    List<Dot> ends =
        dots.stream()
            .limit(1)
            .flatMap(dot -> Stream.of(new Dot(from, dot.y()), new Dot(to, dot.y())))
            .toList();
    return new Series(label, pen, ends, Kind.LEVEL);
  }

  /** The dots that a chart shows. An upper bound would look like a value, so it is left out. */
  @Internal
  public List<Dot> drawn() {
    return dots.stream().filter(dot -> !dot.y().upperBound()).toList();
  }
}
