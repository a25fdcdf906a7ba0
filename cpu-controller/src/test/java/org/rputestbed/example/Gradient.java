package org.rputestbed.example;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Batch;
import org.rputestbed.receiver.Exchange;
import org.rputestbed.receiver.Parameter;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Scenario;
import org.rputestbed.receiver.Site;
import org.rputestbed.receiver.Stage;
import org.rputestbed.receiver.Step;

/**
 * Gradient descent on ‖y − Hx‖², in a roundabout way that uses all of {@link Exchange}. It starts
 * at the leaves; x goes down in K rows, and the gradient comes up in the last K of 2K. The root
 * keeps x in the last K of 3K rows of memory, and tells the controller how many agents took part.
 */
public final class Gradient implements Receiver {
  @Override
  public String name() {
    return "gradient";
  }

  @Override
  public Set<Feature> features() {
    return Set.of(Feature.TREES, Feature.CYCLES);
  }

  @Override
  public Flow flow(Scenario scenario) {
    return Flow.UP;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.real("step", 0, 0, 1, "Of the descent.")
            .byDefault("1 / 2M", scenario -> 0.5 / scenario.antennas()));
  }

  @Override
  public Exchange exchange(Scenario scenario, int antennasBehind) {
    int users = scenario.users();
    return Exchange.of(scenario).up(2 * users, 1).memory(3 * users).answer(users, 3);
  }

  @Override
  public Stage prepare(Site site, Planes channel) {
    Scenario scenario = site.scenario();
    int users = scenario.users();
    Weights minus = Weights.of(channel, -1);
    Weights adjoint = Weights.adjointOf(channel, (float) scenario.parameter("step"));
    Consumer<Batch> descend =
        batch -> {
          Planes x = batch.memory().slice(2 * users, users);
          x.add(1, batch.previous().slice(users, users));
          batch.estimate().setRows(0, x);
        };
    return new Stage() {
      @Override
      public Step down(int cycle, double[] note) {
        return Step.of(site.root() ? descend : batch -> {});
      }

      @Override
      public Step up(int cycle, List<double[]> notes) {
        return new Step(
            new double[] {1 + notes.stream().mapToDouble(note -> note[0]).sum()},
            batch -> {
              Planes residual = batch.scratch(channel.rows());
              residual.setRows(0, batch.samples());
              if (cycle > 1) {
                site.kernel().multiplyAdd(minus, batch.previous(), residual);
              }
              site.kernel().multiply(adjoint, residual, batch.estimate().slice(users, users));
              batch.addAnswers();
            });
      }

      @Override
      public Step answer(double[] note) {
        return new Step(
            new double[] {note[0], scenario.agents(), scenario.modulation().levels()}, descend);
      }
    };
  }
}
