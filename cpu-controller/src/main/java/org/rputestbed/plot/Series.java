package org.rputestbed.plot;

import java.util.List;

/**
 * One line of a chart.
 *
 * @param label empty to keep it out of the legend
 * @param dots in the order in which they are joined; none for an entry of the legend alone
 */
public record Series(String label, Pen pen, List<Dot> dots) {
  /** One place on a line. */
  public record Dot(double x, Reading y) {}
}
