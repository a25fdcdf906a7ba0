package org.rputestbed.paper;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rputestbed.folder.Plan;
import org.rputestbed.result.RunSettings;
import org.rputestbed.signal.Labels;
import org.rputestbed.signal.Modulation;
import org.rputestbed.sweep.Grid.Place;

/**
 * The runs that reproduce the paper's figures.
 *
 * @param quick whether to check one point of each curve only
 */
public record Reproduction(boolean quick, long seed) {
  /** Short blocks see more channels for the same bits, which steadies a BER. */
  private static final int BLOCK_LENGTH = 32;

  private static final int BITS_PER_VECTOR = 4 * Case.USERS;

  /** Enough channels for their differences to average out, however many errors each gives. */
  private static final int MIN_BLOCKS = 1000;

  /** Were errors independent, a tolerance would be this many standard errors wide. */
  private static final int STANDARD_ERRORS = 18;

  private static final long VDK_VECTORS = 64_000;

  static Reproduction of(Plan plan) {
    Map<String, String> fixed = plan.fixed();
    return new Reproduction(
        Boolean.parseBoolean(fixed.get("quick")), Long.parseLong(fixed.getOrDefault("seed", "1")));
  }

  /** The published points to check. */
  List<Published> points() {
    if (!quick) {
      return Published.ALL;
    }
    var curves = new LinkedHashMap<String, List<Published>>();
    for (Published point : Published.ALL) {
      curves
          .computeIfAbsent(point.figure() + point.run().receiver(), key -> new ArrayList<>())
          .add(point);
    }
    return curves.values().stream().map(curve -> curve.get(curve.size() / 3)).toList();
  }

  /** The settings of each run. A run that two figures share is here once. */
  public Map<Place, RunSettings> runs() {
    var vectors = new LinkedHashMap<Case, Long>();
    points().forEach(point -> vectors.merge(point.run().asRun(), vectorsFor(point), Math::max));
    for (PaperFigure figure : PaperFigure.values()) {
      figure
          .positions()
          .limit(quick ? 1 : Long.MAX_VALUE)
          .mapToObj(position -> figure.at("vdk", position))
          // Above 0 dB it makes too few errors to be drawn.
          .filter(run -> run.snrDb() <= 0)
          .forEach(run -> vectors.put(run, VDK_VECTORS));
    }
    var runs = new LinkedHashMap<Place, RunSettings>();
    vectors.forEach((run, count) -> runs.put(run.place(), settings(run, count)));
    return runs;
  }

  /**
   * The plan of the folder.
   *
   * @param lab what tells the boards from those of another reproduction
   */
  public Plan plan(String command, Map<String, String> lab) {
    var fixed = new HashMap<>(lab);
    fixed.put("quick", Boolean.toString(quick));
    fixed.put("seed", Long.toString(seed));
    return new Plan(Plan.Kind.REPRODUCE, command, List.of(), 1, runs().size(), fixed);
  }

  /** A fixed count, so that one seed gives one answer on any machine. */
  private static long vectorsFor(Published point) {
    double errors = Math.pow(STANDARD_ERRORS / point.tolerance(), 2);
    double blocks = errors / (point.ber() * BITS_PER_VECTOR * BLOCK_LENGTH);
    return BLOCK_LENGTH * Math.max(MIN_BLOCKS, (long) Math.ceil(blocks));
  }

  private RunSettings settings(Case run, long vectors) {
    return RunSettings.builder()
        .antennas(Case.ANTENNAS)
        .users(Case.USERS)
        .modulation(Modulation.QAM16)
        .labels(Labels.NATURAL)
        .receiver(run.receiver())
        .snrDb(run.snrDb())
        .cycles(run.cycles())
        .visibleUsers(run.visibleUsers())
        .seed(seed)
        .blockLength(BLOCK_LENGTH)
        .vectors(vectors)
        .warmupSeconds(0)
        .build();
  }
}
