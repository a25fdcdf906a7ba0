package org.rputestbed.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rputestbed.folder.Axis;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.Study;
import org.rputestbed.plot.Pen;
import org.rputestbed.report.Panel.Line;

/**
 * A study seen along the axes that matter to one kind of plot. One axis runs across a plot, others
 * make its lines while these can be told apart, and the rest make further plots.
 */
final class View {
  /** The most plots of one kind. */
  private static final int MAX_PANELS = 12;

  private static final int MAX_ROWS = 32;

  private final Set<String> pooled;
  private final List<Axis> axes;
  private final List<Cell> cells;

  /** Runs that differ only in their seed or in the options {@code pooled} become one cell. */
  View(Study study, Set<String> pooled) {
    this.pooled = pooled;
    axes =
        study.plan().axes().stream()
            .filter(axis -> !axis.name().equals("seed") && !pooled.contains(axis.name()))
            .sorted(
                Comparator.comparing((Axis axis) -> !axis.name().equals("receiver"))
                    .thenComparing(View::isNumeric))
            .toList();
    // A sweep runs a cut point again, so it is not drawn; a lone run is all that there is to draw.
    boolean anyFinished = study.finishedRuns() > 0;
    cells =
        groups(
                study.points().stream().filter(point -> point.finished() || !anyFinished),
                Point::at,
                axes)
            .entrySet()
            .stream()
            .map(
                group ->
                    new Cell(group.getKey(), group.getValue().stream().map(Point::result).toList()))
            .toList();
  }

  List<Cell> cells() {
    return cells;
  }

  /** The axis of this name, if it was swept over numbers. */
  Optional<Axis> axis(String name) {
    return axes.stream().filter(axis -> axis.name().equals(name) && isNumeric(axis)).findFirst();
  }

  /** The first of these that was swept. */
  Optional<Axis> firstOf(String... names) {
    return Stream.of(names).flatMap(name -> axis(name).stream()).findFirst();
  }

  /** The numeric axis with the most values. */
  Optional<Axis> longest() {
    return axes.stream()
        .filter(View::isNumeric)
        .max(Comparator.comparing(axis -> axis.values().size()));
  }

  /**
   * The plots against {@code x}.
   *
   * @param held options that must not vary within a plot, unless they are {@code x}
   */
  List<Panel> panels(@Nullable Axis x, Set<String> held) {
    var inLines = new ArrayList<Axis>();
    var inPanels = new ArrayList<Axis>();
    int lines = 1;
    for (Axis axis : axes) {
      if (axis.equals(x)) {
        continue;
      }
      int more = lines * axis.values().size();
      if (held.contains(axis.name()) || (lines > 1 && more > lineLimit(x))) {
        inPanels.add(axis);
      } else {
        inLines.add(axis);
        lines = more;
      }
    }
    // Numbered over the whole view, so that a series keeps its pen from plot to plot.
    var order = List.copyOf(groups(cells.stream(), Cell::at, inLines).keySet());
    var panels = new ArrayList<Panel>();
    groups(cells.stream(), Cell::at, inPanels)
        .forEach(
            (at, members) -> {
              var parts = new TreeMap<Integer, List<Line>>();
              groups(members.stream(), Cell::at, inLines)
                  .forEach(
                      (key, line) -> {
                        int index = order.indexOf(key);
                        parts
                            .computeIfAbsent(index / lineLimit(x), part -> new ArrayList<>())
                            .add(new Line(key, Pen.of(index), sorted(line, x)));
                      });
              parts
                  .values()
                  .forEach(part -> panels.add(new Panel(x, at, conditions(at, members), part)));
            });
    return panels;
  }

  /** As many of {@code panels} as a reader can take, with a note on the page if that is not all. */
  static <T> List<T> firstFew(Page page, List<T> panels) {
    if (panels.size() <= MAX_PANELS) {
      return panels;
    }
    page.paragraph(
        "The first %d of %d cases are drawn; results.csv and links.csv have them all."
            .formatted(MAX_PANELS, panels.size()));
    return panels.subList(0, MAX_PANELS);
  }

  /** What holds for all of {@code members}, which lie {@code at} these values, in words. */
  String conditions(Map<String, String> at, List<Cell> members) {
    Map<String, String> values =
        Terms.shared(members.stream().flatMap(cell -> cell.runs().stream()).toList());
    values.keySet().removeAll(pooled);
    values.putAll(at);
    return Terms.phrases(values);
  }

  private static int lineLimit(@Nullable Axis x) {
    return x == null ? MAX_ROWS : Pen.COUNT;
  }

  private static List<Cell> sorted(List<Cell> line, @Nullable Axis x) {
    return x == null
        ? line
        : line.stream().sorted(Comparator.comparingDouble(cell -> cell.position(x))).toList();
  }

  private static <T> Map<Map<String, String>, List<T>> groups(
      Stream<T> items, Function<T, Map<String, String>> place, List<Axis> by) {
    var groups = new LinkedHashMap<Map<String, String>, List<T>>();
    items.forEach(
        item -> {
          var key = new LinkedHashMap<String, String>();
          by.forEach(axis -> key.put(axis.name(), place.apply(item).getOrDefault(axis.name(), "")));
          groups.computeIfAbsent(key, absent -> new ArrayList<>()).add(item);
        });
    return groups;
  }

  private static boolean isNumeric(Axis axis) {
    return axis.values().stream().allMatch(value -> value.matches("-?\\d+(\\.\\d+)?"));
  }
}
