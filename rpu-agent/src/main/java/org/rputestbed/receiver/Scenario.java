package org.rputestbed.receiver;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.rputestbed.api.Internal;
import org.rputestbed.input.BadInputException;
import org.rputestbed.signal.Modulation;

/**
 * What every agent knows of a run.
 *
 * @param antennas M, over all agents
 * @param users K
 * @param snr linear: 1/σ²
 * @param relaxation λ, if the user gave one
 * @param modulation the constellation that the users send from
 * @param agents N: the agents that have antennas
 * @param parameters the values of {@link Receiver#parameters()}, by name
 */
public record Scenario(
    int antennas,
    int users,
    double snr,
    int cycles,
    OptionalDouble relaxation,
    boolean precombine,
    Modulation modulation,
    int agents,
    Map<String, Double> parameters) {

  public Scenario {
    parameters = Collections.unmodifiableMap(new TreeMap<>(parameters));
  }

  /** With 16-QAM, one agent and no parameters. */
  public Scenario(
      int antennas,
      int users,
      double snr,
      int cycles,
      OptionalDouble relaxation,
      boolean precombine) {
    this(antennas, users, snr, cycles, relaxation, precombine, Modulation.QAM16, 1, Map.of());
  }

  /** ξ = σ². */
  public double noise() {
    return 1 / snr;
  }

  /** The value of one of {@link Receiver#parameters()}: the user's, or else the default. */
  public double parameter(String name) {
    Double value = parameters.get(name);
    if (value == null) {
      throw new IllegalArgumentException("parameters() declares no '" + name + "'");
    }
    return value;
  }

  /** With a value for each of a receiver's parameters. Refuses others, and values out of range. */
  @Internal
  public Scenario completedFor(Receiver receiver) {
    Map<String, Double> values = new LinkedHashMap<>();
    receiver.parameters().forEach(parameter -> values.put(parameter.name(), parameter.in(this)));
    for (String name : parameters.keySet()) {
      if (!values.containsKey(name)) {
        throw new BadInputException(
            "%s has no parameter '%s'; %s"
                .formatted(
                    receiver.name(),
                    name,
                    values.isEmpty()
                        ? "it has none, so leave out --set"
                        : "it has " + String.join(", ", values.keySet())));
      }
    }
    return new Scenario(
        antennas, users, snr, cycles, relaxation, precombine, modulation, agents, values);
  }
}
