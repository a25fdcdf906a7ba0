package org.rputestbed.example;

import java.util.Set;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Scenario;
import org.rputestbed.receiver.Site;
import org.rputestbed.receiver.Stage;
import org.rputestbed.receiver.Step;

/** A receiver from the class path: the matched filter Hᴴy / M. */
public final class Averaging implements Receiver {
  @Override
  public String name() {
    return "averaging";
  }

  @Override
  public Set<Feature> features() {
    return Set.of(Feature.TREES);
  }

  @Override
  public Flow flow(Scenario scenario) {
    return Flow.UP;
  }

  @Override
  public Stage prepare(Site site, Planes channel) {
    Weights weights = Weights.adjointOf(channel, 1f / site.scenario().antennas());
    return (cycle, notes) ->
        Step.of(
            batch -> {
              site.kernel().multiply(weights, batch.samples(), batch.estimate());
              batch.addAnswers();
            });
  }
}
