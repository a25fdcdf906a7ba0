package org.rputestbed.receiver;

import java.util.OptionalDouble;

/**
 * What every agent knows of a run.
 *
 * @param antennas M, over all agents
 * @param users K
 * @param snr linear: 1/σ²
 * @param relaxation λ, if the user gave one
 */
public record Scenario(
    int antennas,
    int users,
    double snr,
    int cycles,
    OptionalDouble relaxation,
    boolean precombine) {

  /** ξ = σ². */
  public double noise() {
    return 1 / snr;
  }
}
