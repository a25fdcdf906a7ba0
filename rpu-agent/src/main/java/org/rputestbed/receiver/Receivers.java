package org.rputestbed.receiver;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import org.rputestbed.api.Internal;
import org.rputestbed.input.BadInputException;

/** The receivers by name: those built in, then those registered on the class path. */
public final class Receivers {
  private static final int MAX_REGISTERED = 1000;
  private static final List<Receiver> BUILT_IN = built();
  private static final Map<String, Receiver> BY_NAME = new LinkedHashMap<>();
  private static final List<String> PROBLEMS = new ArrayList<>();
  private static final Map<Class<?>, String> FINGERPRINTS = new ConcurrentHashMap<>();

  static {
    BUILT_IN.forEach(Receivers::register);
    registerClassPath();
  }

  private Receivers() {}

  public static List<Receiver> all() {
    return List.copyOf(BY_NAME.values());
  }

  /** The receiver of that name, in any letter case. */
  public static Receiver named(String name) {
    Receiver receiver = BY_NAME.get(name.toLowerCase(Locale.ROOT));
    if (receiver == null) {
      throw new BadInputException(
          "unknown receiver '"
              + name
              + "'; "
              + (PROBLEMS.isEmpty()
                  ? "choose one of " + String.join(", ", BY_NAME.keySet())
                  : String.join("; ", PROBLEMS)));
    }
    return receiver;
  }

  @Internal
  public static List<Receiver> builtIn() {
    return BUILT_IN;
  }

  /** A line for each receiver on the class path that could not be loaded. */
  @Internal
  public static List<String> problems() {
    return List.copyOf(PROBLEMS);
  }

  /** A few hexadecimal digits that change when a receiver is compiled from other code. */
  @Internal
  public static String fingerprint(Receiver receiver) {
    return FINGERPRINTS.computeIfAbsent(
        receiver.getClass(), type -> Fingerprint.of(type, BUILT_IN.contains(receiver)));
  }

  private static List<Receiver> built() {
    List<Receiver> receivers = new ArrayList<>(Kaczmarz.family());
    receivers.addAll(
        List.of(new VarianceTracking(), new SequentialMmse(), new GramMmse(), new MaximumRatio()));
    receivers.addAll(Centralized.family());
    return List.copyOf(receivers);
  }

  /** One broken entry must not take the other receivers with it. */
  private static void registerClassPath() {
    Iterator<Receiver> found = ServiceLoader.load(Receiver.class).iterator();
    for (int i = 0; i < MAX_REGISTERED; i++) {
      try {
        if (!found.hasNext()) {
          return;
        }
        register(found.next());
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        String what = e.getMessage() == null ? e.toString() : e.getMessage();
        String problem =
            "a receiver in RPU_CLASSPATH cannot be loaded: "
                + what.replace(Receiver.class.getName() + ": ", "")
                + (e.getCause() == null ? "" : " (" + e.getCause() + ")");
        if (!PROBLEMS.contains(problem)) {
          PROBLEMS.add(problem);
        }
      }
    }
  }

  private static void register(Receiver receiver) {
    if (BY_NAME.putIfAbsent(receiver.name().toLowerCase(Locale.ROOT), receiver) != null) {
      throw new IllegalStateException(
          "%s takes the name '%s', which another receiver has"
              .formatted(receiver.getClass().getName(), receiver.name()));
    }
  }
}
