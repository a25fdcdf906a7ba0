package org.rputestbed.result;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.input.BadInputException;
import org.rputestbed.result.RunSettings.OnFailure;
import org.rputestbed.setting.Choices;
import org.rputestbed.setting.Setting;
import org.rputestbed.setting.Settings;
import org.rputestbed.signal.Labels;
import org.rputestbed.signal.Modulation;
import org.rputestbed.signal.SignalRequest;
import org.rputestbed.text.Words;
import org.rputestbed.wire.Limits;

/** Makes {@link RunSettings}, and holds their defaults. */
public final class RunSettingsBuilder {
  private int antennas = SignalRequest.DEFAULT_ANTENNAS;
  private int users = SignalRequest.DEFAULT_USERS;
  private @Nullable Integer visibleUsers;
  private double snrDb;
  private Modulation modulation = Modulation.QAM16;
  private Labels labels = Labels.NATURAL;
  private long seed = 1;
  private int blockLength = SignalRequest.DEFAULT_BLOCK_LENGTH;
  private String receiver = "sdk-adaptive";
  private int cycles = 1;
  private @Nullable Double relaxation;
  private boolean precombine;
  private boolean randomRoot;
  private int linkBits = 32;
  private @Nullable Long vectors;
  private @Nullable Double durationSeconds;
  private boolean forever;
  private @Nullable Long stopAfterErrors;
  private @Nullable Double warmupSeconds = 2.0;
  private @Nullable Integer batch;
  private @Nullable Integer window;
  private @Nullable Double rate;
  private int replay;
  private boolean preload;
  private OnFailure onFailure = OnFailure.STOP;
  private double failureDeadlineSeconds = Limits.DEFAULT_DEADLINE_MILLIS / 1e3;

  private final Map<String, Double> parameters = new TreeMap<>();
  private Choices choices = Choices.NONE;

  RunSettingsBuilder() {}

  RunSettingsBuilder(RunSettings from) {
    antennas = from.antennas();
    users = from.users();
    visibleUsers = from.visibleUsers();
    snrDb = from.snrDb();
    modulation = from.modulation();
    labels = from.labels();
    seed = from.seed();
    blockLength = from.blockLength();
    receiver = from.receiver();
    cycles = from.cycles();
    relaxation = from.relaxation();
    precombine = from.precombine();
    randomRoot = from.randomRoot();
    linkBits = from.linkBits();
    vectors = from.vectors();
    durationSeconds = from.durationSeconds();
    forever = from.forever();
    stopAfterErrors = from.stopAfterErrors();
    warmupSeconds = from.warmupSeconds();
    batch = from.batch();
    window = from.window();
    rate = from.rate();
    replay = from.replay();
    preload = from.preload();
    onFailure = from.onFailure();
    failureDeadlineSeconds = from.failureDeadlineSeconds();
    parameters.putAll(from.parameters());
    choices = from.choices();
  }

  public RunSettingsBuilder antennas(int value) {
    antennas = value;
    return this;
  }

  public RunSettingsBuilder users(int value) {
    users = value;
    return this;
  }

  public RunSettingsBuilder visibleUsers(@Nullable Integer value) {
    visibleUsers = value;
    return this;
  }

  public RunSettingsBuilder snrDb(double value) {
    snrDb = value;
    return this;
  }

  public RunSettingsBuilder modulation(Modulation value) {
    modulation = value;
    return this;
  }

  public RunSettingsBuilder labels(Labels value) {
    labels = value;
    return this;
  }

  public RunSettingsBuilder seed(long value) {
    seed = value;
    return this;
  }

  public RunSettingsBuilder blockLength(int value) {
    blockLength = value;
    return this;
  }

  public RunSettingsBuilder receiver(String value) {
    receiver = value;
    return this;
  }

  public RunSettingsBuilder cycles(int value) {
    cycles = value;
    return this;
  }

  public RunSettingsBuilder relaxation(@Nullable Double value) {
    relaxation = value;
    return this;
  }

  public RunSettingsBuilder precombine(boolean value) {
    precombine = value;
    return this;
  }

  public RunSettingsBuilder randomRoot(boolean value) {
    randomRoot = value;
    return this;
  }

  public RunSettingsBuilder linkBits(int value) {
    linkBits = value;
    return this;
  }

  public RunSettingsBuilder vectors(@Nullable Long value) {
    vectors = value;
    return this;
  }

  public RunSettingsBuilder durationSeconds(@Nullable Double value) {
    durationSeconds = value;
    return this;
  }

  public RunSettingsBuilder forever(boolean value) {
    forever = value;
    return this;
  }

  public RunSettingsBuilder stopAfterErrors(@Nullable Long value) {
    stopAfterErrors = value;
    return this;
  }

  public RunSettingsBuilder warmupSeconds(double value) {
    warmupSeconds = value;
    return this;
  }

  /** Warms up for as long as the JIT is at work. */
  public RunSettingsBuilder warmupAuto() {
    warmupSeconds = null;
    return this;
  }

  public RunSettingsBuilder batch(@Nullable Integer value) {
    batch = value;
    return this;
  }

  public RunSettingsBuilder window(@Nullable Integer value) {
    window = value;
    return this;
  }

  public RunSettingsBuilder rate(@Nullable Double value) {
    rate = value;
    return this;
  }

  public RunSettingsBuilder replay(int value) {
    replay = value;
    return this;
  }

  public RunSettingsBuilder preload(boolean value) {
    preload = value;
    return this;
  }

  public RunSettingsBuilder onFailure(OnFailure value) {
    onFailure = value;
    return this;
  }

  public RunSettingsBuilder failureDeadlineSeconds(double value) {
    failureDeadlineSeconds = value;
    return this;
  }

  /** One of the receiver's own parameters, as {@code --set} gives it. */
  public RunSettingsBuilder parameter(String name, double value) {
    parameters.put(name, value);
    return this;
  }

  /**
   * A setting that has no method here, as its option takes it: the long name without its dashes,
   * and the value.
   */
  public RunSettingsBuilder option(String name, String value) {
    Setting<?> setting =
        Settings.named(name)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "no setting is named '"
                            + name
                            + "'; "
                            + Words.suggest(
                                name, Settings.ALL.stream().map(Setting::name).toList())));
    return choices(choices.withText(setting, value));
  }

  @Internal
  public RunSettingsBuilder choices(Choices value) {
    choices = value;
    return this;
  }

  /** The settings, checked. */
  public RunSettings build() {
    return new RunSettings(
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
        parameters,
        choices.unusual());
  }
}
