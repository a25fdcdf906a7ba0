package org.rputestbed.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.rputestbed.api.Internal;
import org.rputestbed.folder.Axis;
import org.rputestbed.folder.Plan;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.ResultFolder;
import org.rputestbed.folder.Study;
import org.rputestbed.input.BadInputException;
import org.rputestbed.sweep.Grid.Place;

/**
 * Joins a sweep to the one that a folder holds. Axes gain values, a fixed setting may become an
 * axis, and there may be more repeats. All else must be the same.
 *
 * @param asked has every axis of the folder's plan, if only with one value
 * @param places those of the asked runs
 * @param termsAt the terms of the run that the asked options give with some of them replaced
 */
@Internal
public record Growth(Plan asked, List<Place> places, UnaryOperator<Map<String, String>> termsAt) {

  /** The study in {@code folder} under a plan that has room for the asked runs too. */
  public Study of(Path folder, Study stored) {
    Plan before = stored.plan();
    if (before.kind() != asked.kind()) {
      throw ResultFolder.holdsOthers(folder, "they come from `" + before.kind() + "`");
    }
    Map<String, String> freed = freed(folder, before);
    List<Axis> axes = axes(before, freed);
    var fixed = new HashMap<>(before.fixed());
    fixed.keySet().removeAll(freed.keySet());
    List<Point> points = stored.points().stream().map(point -> with(point, freed)).toList();
    requireSameTerms(folder, fixed, axes, points);

    var all = new HashSet<>(places);
    points.forEach(point -> all.add(new Place(point.at(), point.repeat())));
    int repeats = Math.max(before.repeats(), asked.repeats());
    boolean grown = !axes.equals(before.axes()) || repeats > before.repeats();
    if (!grown && all.size() <= before.runs()) {
      return stored;
    }
    // Refuses a grid that has grown too large.
    var grid = new Grid(axes, repeats);
    String commands = before.command() + "\n" + asked.command();
    return new Study(
        Study.FORMAT,
        new Plan(asked.kind(), commands, grid.axes(), repeats, all.size(), fixed),
        points);
  }

  /** The stored value of each setting that was fixed and is now swept, spelt as it is asked for. */
  private Map<String, String> freed(Path folder, Plan before) {
    var freed = new LinkedHashMap<String, String>();
    for (Axis axis : asked.axes()) {
      if (before.axis(axis.name()).isEmpty()) {
        String value =
            PlannedRun.valueIn(before.fixed(), axis.name())
                .orElseThrow(
                    () ->
                        ResultFolder.holdsOthers(
                            folder,
                            "%s is unset there and %s here"
                                .formatted(axis.name(), String.join(",", axis.values()))));
        freed.put(axis.name(), axis.spellingOf(value));
      }
    }
    return freed;
  }

  /** The stored values stay first. */
  private List<Axis> axes(Plan before, Map<String, String> freed) {
    var axes = new ArrayList<>(before.axes());
    freed.forEach((name, value) -> axes.add(new Axis(name, List.of(value))));
    axes.replaceAll(
        axis ->
            new Axis(
                axis.name(),
                Stream.of(Optional.of(axis), asked.axis(axis.name()))
                    .flatMap(Optional::stream)
                    .map(Axis::values)
                    .flatMap(Collection::stream)
                    .distinct()
                    .toList()));
    return axes;
  }

  private static Point with(Point point, Map<String, String> freed) {
    var at = new LinkedHashMap<>(point.at());
    freed.forEach(at::putIfAbsent);
    return new Point(at, point.repeat(), point.result());
  }

  /**
   * The stored terms are those of the folder's first run, and some follow from the swept values, as
   * the energy of a file's first block does from the SNR. So that run is what is compared.
   */
  private void requireSameTerms(
      Path folder, Map<String, String> fixed, List<Axis> axes, List<Point> points) {
    Comparator<Map<String, String>> order =
        Comparator.comparing(
            at ->
                axes.stream()
                    .mapToInt(axis -> axis.values().indexOf(at.getOrDefault(axis.name(), "")))
                    .toArray(),
            Arrays::compare);
    Map<String, String> here;
    try {
      here = points.stream().map(Point::at).min(order).map(termsAt).orElse(asked.fixed());
    } catch (BadInputException e) {
      // The asked options do not allow that run, so some of them differ.
      here = asked.fixed();
    }
    var terms = new HashMap<>(here);
    axes.forEach(axis -> terms.remove(axis.name()));
    Plan.difference(fixed, terms)
        .ifPresent(
            difference -> {
              throw ResultFolder.holdsOthers(folder, difference);
            });
  }
}
