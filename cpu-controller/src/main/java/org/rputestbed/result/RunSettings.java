package org.rputestbed.result;

import static java.util.Objects.requireNonNullElse;
import static org.rputestbed.input.BadInputException.requireRange;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.input.BadInputException;
import org.rputestbed.setting.Choices;
import org.rputestbed.signal.Labels;
import org.rputestbed.signal.Modulation;
import org.rputestbed.wire.Limits;
import org.rputestbed.wire.LinkEncoding;

/**
 * What a run is asked to do. Each component is the option of {@code run} with the same name. In a
 * result, the components that may be null here hold what the run chose.
 *
 * @param vectors null for a duration, or for a few seconds' worth
 * @param durationSeconds null for a count of vectors
 * @param forever whether the run goes on until it is stopped
 * @param warmupSeconds null to warm up until the JIT has settled
 * @param rate null for a full window; infinite for {@code max}, the highest within the latency
 *     budget
 * @param replay 0 for fresh signals
 * @param parameters the receiver's own, by name
 * @param others the settings without a component, by their keys in a result, as far as they are not
 *     at their defaults; see {@link RunSettingsBuilder#option}
 */
public record RunSettings(
    int antennas,
    int users,
    @Nullable Integer visibleUsers,
    double snrDb,
    Modulation modulation,
    Labels labels,
    long seed,
    int blockLength,
    String receiver,
    int cycles,
    @Nullable Double relaxation,
    boolean precombine,
    boolean randomRoot,
    int linkBits,
    @Nullable Long vectors,
    @Nullable Double durationSeconds,
    boolean forever,
    @Nullable Long stopAfterErrors,
    @Nullable Double warmupSeconds,
    @Nullable Integer batch,
    @Nullable Integer window,
    @Nullable Double rate,
    int replay,
    boolean preload,
    OnFailure onFailure,
    double failureDeadlineSeconds,
    Map<String, Double> parameters,
    @JsonAnySetter @JsonIgnore Map<String, Object> others) {

  /** What a run does when it loses a board or a link. */
  public enum OnFailure {
    STOP,
    BYPASS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Refuses values that are out of range or contradict each other. */
  public RunSettings {
    // A result of the first release has neither.
    parameters =
        Collections.unmodifiableMap(
            new TreeMap<>(requireNonNullElse(parameters, Map.<String, Double>of())));
    others = Choices.ofRecord(requireNonNullElse(others, Map.of())).unusual();
    requireRange("--antennas", antennas, 1, Limits.MAX_ANTENNAS);
    requireRange("--users", users, 1, Limits.MAX_USERS);
    if (visibleUsers != null && (visibleUsers < 1 || visibleUsers > users)) {
      throw new BadInputException(
          "--visible-users is "
              + visibleUsers
              + " but --users is "
              + users
              + "; give a value from 1 to "
              + users);
    }
    requireWithin("--snr-db", snrDb, -Limits.MAX_SNR_DB, Limits.MAX_SNR_DB);
    requireRange("--block-length", blockLength, 1, Limits.MAX_BLOCK_LENGTH);
    requireRange("--cycles", cycles, 1, Limits.MAX_CYCLES);
    requireWithin("--relaxation", relaxation, 1e-9, 1000);
    if (!LinkEncoding.WIDTHS.contains(linkBits)) {
      throw new BadInputException(
          "--link-bits is " + linkBits + "; give 32, or a value from 2 to 16");
    }
    requireCount("--vectors", vectors, Long.MAX_VALUE);
    requireCount("--stop-after-errors", stopAfterErrors, Long.MAX_VALUE);
    requireWithin("--duration in seconds", durationSeconds, 0.001, 1e9);
    requireWithin("--warmup in seconds", warmupSeconds, 0, 3600);
    if (vectors != null && (durationSeconds != null || forever)) {
      throw new BadInputException("--vectors and --duration both give the run's length; keep one");
    }
    requireCount("--batch", batch, Limits.MAX_BLOCK_LENGTH);
    requireCount("--window", window, Limits.MAX_WINDOW);
    if (rate == null || rate != Double.POSITIVE_INFINITY) {
      requireWithin("--rate", rate, 0.001, 1e12);
    }
    requireRange("--replay", replay, 0, Limits.MAX_REPLAY_BLOCKS);
    if (preload && replay == 0) {
      throw new BadInputException("--preload keeps replayed blocks on the agents; add --replay N");
    }
    requireWithin(
        "--failure-deadline in seconds",
        failureDeadlineSeconds,
        Limits.MIN_DEADLINE_MILLIS / 1e3,
        Limits.MAX_DEADLINE_MILLIS / 1e3);
  }

  /** With no parameters, and the other settings at their defaults. */
  public RunSettings(
      int antennas,
      int users,
      @Nullable Integer visibleUsers,
      double snrDb,
      Modulation modulation,
      Labels labels,
      long seed,
      int blockLength,
      String receiver,
      int cycles,
      @Nullable Double relaxation,
      boolean precombine,
      boolean randomRoot,
      int linkBits,
      @Nullable Long vectors,
      @Nullable Double durationSeconds,
      boolean forever,
      @Nullable Long stopAfterErrors,
      @Nullable Double warmupSeconds,
      @Nullable Integer batch,
      @Nullable Integer window,
      @Nullable Double rate,
      int replay,
      boolean preload,
      OnFailure onFailure,
      double failureDeadlineSeconds) {
    this(
        antennas,
        users,
        visibleUsers,
        snrDb,
        modulation,
        labels,
        seed,
        blockLength,
        receiver,
        cycles,
        relaxation,
        precombine,
        randomRoot,
        linkBits,
        vectors,
        durationSeconds,
        forever,
        stopAfterErrors,
        warmupSeconds,
        batch,
        window,
        rate,
        replay,
        preload,
        onFailure,
        failureDeadlineSeconds,
        Map.of(),
        Map.of());
  }

  /** The values of the declared settings. */
  @Internal
  public Choices choices() {
    return Choices.ofRecord(others);
  }

  @JsonAnyGetter
  Map<String, @Nullable Object> recordedChoices() {
    return choices().recorded();
  }

  private static void requireCount(String option, @Nullable Number value, long max) {
    if (value != null && value.longValue() < 1) {
      throw new BadInputException(option + " is " + value + "; give 1 or more");
    }
    if (value != null) {
      requireRange(option, value.longValue(), 1, max);
    }
  }

  private static void requireWithin(String option, @Nullable Double value, double min, double max) {
    if (value != null && !(value >= min && value <= max)) {
      throw new BadInputException(
          option
              + " is "
              + plain(value)
              + "; give a value from "
              + plain(min)
              + " to "
              + plain(max));
    }
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Starts from the defaults of {@code run}. */
  public static RunSettingsBuilder builder() {
    return new RunSettingsBuilder();
  }

  /** Starts from these settings. */
  public RunSettingsBuilder toBuilder() {
    return new RunSettingsBuilder(this);
  }
}
