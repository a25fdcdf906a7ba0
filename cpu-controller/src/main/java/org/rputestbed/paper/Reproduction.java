package org.rputestbed.paper;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rputestbed.folder.Plan;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Shape;
import org.rputestbed.result.RunSettings;
import org.rputestbed.run.Run;
import org.rputestbed.signal.DrawnSource;
import org.rputestbed.signal.Labels;
import org.rputestbed.signal.Modulation;
import org.rputestbed.signal.SignalRequest;
import org.rputestbed.signal.Source;
import org.rputestbed.sweep.Agents;
import org.rputestbed.sweep.PlannedRun;
import org.rputestbed.wire.Version;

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

  private static final long UNPUBLISHED_VECTORS = 64_000;

  /** Only the BER matters here, so a busy machine may take its time. */
  static final int PATIENCE_SECONDS = 30;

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

  /** The runs, checked against the lab. A run that two figures share is here once. */
  public List<PlannedRun> runs(Agents agents) {
    Shape shape = agents.lab().shape();
    if (shape != Shape.CHAIN && shape != Shape.RING) {
      throw new BadInputException(
          "the paper's figures are for a chain, not a " + shape + "; use --topology chain");
    }
    var runs = new ArrayList<PlannedRun>();
    vectors()
        .forEach(
            (run, count) -> {
              RunSettings settings = settings(run, count);
              Source source =
                  new DrawnSource(
                      new SignalRequest(
                          Case.ANTENNAS,
                          Case.USERS,
                          run.visibleUsers(),
                          BLOCK_LENGTH,
                          run.snrDb(),
                          settings.modulation(),
                          seed));
              Run.check(agents.lab(), settings, source);
              runs.add(new PlannedRun(run.place(), agents, settings, () -> source));
            });
    return runs;
  }

  private Map<Case, Long> vectors() {
    var vectors = new LinkedHashMap<Case, Long>();
    points().forEach(point -> vectors.merge(point.run().asRun(), vectorsFor(point), Math::max));
    for (PaperFigure figure : PaperFigure.values()) {
      // vdk is added, and its closest rivals are followed below the published points.
      for (String receiver : quick ? List.of("vdk") : List.of("vdk", "zf", "sdk-adaptive")) {
        figure
            .positions()
            .limit(quick ? 1 : Long.MAX_VALUE)
            .mapToObj(position -> figure.at(receiver, position).asRun())
            // Above 0 dB they make too few errors to be drawn.
            .filter(run -> run.snrDb() <= 0)
            .forEach(run -> vectors.putIfAbsent(run, UNPUBLISHED_VECTORS));
      }
    }
    return vectors;
  }

  /** The plan of the folder. */
  public Plan plan(String command, Agents agents) {
    var fixed = new HashMap<>(agents.terms());
    fixed.put("version", Version.PRODUCT);
    fixed.put("quick", Boolean.toString(quick));
    fixed.put("seed", Long.toString(seed));
    return new Plan(Plan.Kind.REPRODUCE, command, List.of(), 1, vectors().size(), fixed);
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
        .failureDeadlineSeconds(PATIENCE_SECONDS)
        .build();
  }
}
