package org.rputestbed.receiver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import org.rputestbed.input.BadInputException;

/** The receivers by name: those built in, then those registered on the class path. */
public final class Receivers {
  private static final Map<String, Receiver> BY_NAME = load();

  private Receivers() {}

  public static List<Receiver> all() {
    return List.copyOf(BY_NAME.values());
  }

  /** The receiver of that name, in any letter case. */
  public static Receiver named(String name) {
    Receiver receiver = BY_NAME.get(name.toLowerCase(Locale.ROOT));
    if (receiver == null) {
      throw new BadInputException(
          "unknown receiver '" + name + "'; choose one of " + String.join(", ", BY_NAME.keySet()));
    }
    return receiver;
  }

  private static Map<String, Receiver> load() {
    List<Receiver> receivers = new ArrayList<>(Kaczmarz.family());
    receivers.addAll(
        List.of(new VarianceTracking(), new SequentialMmse(), new GramMmse(), new MaximumRatio()));
    receivers.addAll(Centralized.family());
    ServiceLoader.load(Receiver.class).forEach(receivers::add);
    Map<String, Receiver> byName = new LinkedHashMap<>();
    for (Receiver receiver : receivers) {
      if (byName.putIfAbsent(receiver.name().toLowerCase(Locale.ROOT), receiver) != null) {
        throw new IllegalStateException(
            receiver.getClass().getName()
                + " takes the name '"
                + receiver.name()
                + "', which another receiver has");
      }
    }
    return byName;
  }
}
