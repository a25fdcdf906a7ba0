package org.rputestbed.receiver;

import java.util.Optional;
import java.util.Set;
import org.rputestbed.planes.Planes;

/**
 * {@code vdk}: Gaussian expectation propagation with a diagonal covariance. Each user's error
 * variance v travels with x once a block, and sets the step. An agent takes its last contribution
 * (τ, η) out, applies its samples, and keeps the new one:
 *
 * <pre>
 * v' = 1 / (1/v − τ)      x' = v'·(x/v − η)
 * P  = (snr·HₐᴴHₐ + diag(1/v'))⁻¹
 * x  = x' + snr·P·Hₐᴴ(yₐ − Hₐx')      v = diag(P)
 * τ  = 1/v − 1/v'         η  = x/v − x'/v'
 * </pre>
 *
 * <p>The answer is x / (1 − v). On a tree a parent adds its children's changes in (1/v, x/v).
 */
final class VarianceTracking implements Receiver {
  @Override
  public String name() {
    return "vdk";
  }

  @Override
  public Set<Feature> features() {
    return Set.of(Feature.TREES, Feature.CYCLES);
  }

  @Override
  public Flow flow(Scenario scenario) {
    return Flow.DOWN_AND_UP;
  }

  @Override
  public Sizes sizes(Scenario scenario, int antennasBehind) {
    return new Sizes(scenario.users(), scenario.users(), scenario.users(), false);
  }

  @Override
  public Stage prepare(Site site, Planes channel) {
    return new VarianceStage(site, channel);
  }

  @Override
  public Optional<String> instability(Scenario scenario, boolean branches) {
    return branches && scenario.cycles() > 1
        ? Optional.of("its branches update at once, undamped, over several cycles")
        : Optional.empty();
  }
}
