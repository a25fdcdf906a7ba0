package org.rputestbed.paper;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.folder.Axis;
import org.rputestbed.folder.Plan;
import org.rputestbed.folder.Study;
import org.rputestbed.result.RunSettings;
import org.rputestbed.result.Scores;
import org.rputestbed.run.Run;
import org.rputestbed.signal.DrawnSource;
import org.rputestbed.signal.SignalRequest;
import org.rputestbed.signal.Source;
import org.rputestbed.sweep.Agents;
import org.rputestbed.sweep.Grid;
import org.rputestbed.sweep.PlannedRun;

/**
 * The radio stripe of Shaik, Björnson and Larsson (arXiv 2012.13928): 24 access points of four
 * antennas, ten users, and channels estimated from ten pilots in blocks of 200 symbols. Their
 * result is that sequential processing along the stripe loses nothing against central MMSE.
 *
 * @param quick whether to draw a fifth of the set-ups
 */
@Internal
public record RadioStripe(boolean quick, long seed) {
  /**
   * The mean bit/s/Hz of a user, ±0.03, from the authors' code (emilbjornson/radio-stripes at
   * 21f9aa4) with uncorrelated fading, over 150 set-ups.
   */
  private static final double PUBLISHED = 8.22;

  private static final double TOLERANCE = 0.015;

  /** Two receivers that are equal on paper differ by less than this in float32. */
  private static final double ROUNDING = 1e-4;

  private static final String CENTRAL = "mmse";
  private static final String SEQUENTIAL = "seq-mmse";
  private static final Axis RECEIVERS = new Axis("receiver", List.of(CENTRAL, SEQUENTIAL));
  private static final int ANTENNAS = 96;
  private static final int USERS = 10;
  private static final int BLOCK_LENGTH = 190;
  private static final int BLOCKS = 2000;

  /** The mean spectral efficiencies, null where a run is missing, and whether they agree. */
  public record Verdict(
      int format,
      boolean partial,
      boolean agrees,
      double published,
      double tolerance,
      @Nullable Double mmse,
      @Nullable Double seqMmse) {

    /** For a person. */
    public String sentence() {
      return String.format(
          Locale.ROOT,
          "mean bit/s/Hz on the radio stripe: %s %.3f, %s %.3f, the authors' code %.2f; %s",
          CENTRAL,
          mmse == null ? Double.NaN : mmse,
          SEQUENTIAL,
          seqMmse == null ? Double.NaN : seqMmse,
          published,
          agrees ? "they agree" : "they disagree");
    }
  }

  /** The two runs, checked against the lab. */
  public List<PlannedRun> runs(Agents agents) {
    return RECEIVERS.values().stream().map(receiver -> run(receiver, agents)).toList();
  }

  private PlannedRun run(String receiver, Agents agents) {
    RunSettings settings =
        RunSettings.builder()
            .antennas(ANTENNAS)
            .users(USERS)
            .blockLength(BLOCK_LENGTH)
            .option("channel-model", "stripe")
            .option("access-points", "24")
            .option("csi", "mmse")
            .receiver(receiver)
            .seed(seed)
            .vectors((long) BLOCK_LENGTH * (quick ? BLOCKS / 5 : BLOCKS))
            .warmupSeconds(0)
            .failureDeadlineSeconds(Reproduction.PATIENCE_SECONDS)
            .build();
    Source source =
        new DrawnSource(
            new SignalRequest(
                ANTENNAS,
                USERS,
                null,
                BLOCK_LENGTH,
                settings.snrDb(),
                settings.modulation(),
                seed));
    Run.check(agents.lab(), settings, source);
    return new PlannedRun(
        new Grid.Place(Map.of(RECEIVERS.name(), receiver), 1), agents, settings, () -> source);
  }

  /** The plan of the folder, which is drawn as a sweep over the two receivers. */
  public static Plan plan(String command, List<PlannedRun> runs) {
    Map<String, String> terms = runs.get(0).terms();
    terms.remove(RECEIVERS.name());
    return new Plan(Plan.Kind.SWEEP, command, List.of(RECEIVERS), 1, runs.size(), terms);
  }

  /** Sets a folder's runs beside the authors' value, and beside each other. */
  public static Verdict judge(Study study) {
    Double central = meanOf(study, CENTRAL);
    Double sequential = meanOf(study, SEQUENTIAL);
    boolean agrees =
        central != null
            && sequential != null
            && Math.abs(central / PUBLISHED - 1) <= TOLERANCE
            && Math.abs(sequential / central - 1) <= ROUNDING;
    return new Verdict(
        Study.FORMAT, study.partial(), agrees, PUBLISHED, TOLERANCE, central, sequential);
  }

  private static @Nullable Double meanOf(Study study, String receiver) {
    return study.points().stream()
        .filter(point -> point.finished() && point.is(Map.of(RECEIVERS.name(), receiver), 1))
        .findFirst()
        .map(point -> point.result().spectralEfficiency())
        .map(Scores.Efficiency::mean)
        .orElse(null);
  }
}
