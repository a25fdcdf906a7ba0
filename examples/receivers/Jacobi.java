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
 * Jacobi's iteration towards zero forcing: x += step·Hᴴ(y − Hx) / d, where d is each user's power.
 * x goes down, the sum Hᴴ(y − Hx) comes up, and d comes with it as a note.
 */
public final class Jacobi implements Receiver {
  @Override
  public String name() {
    return "jacobi";
  }

  @Override
  public Set<Feature> features() {
    return Set.of(Feature.TREES, Feature.CYCLES);
  }

  @Override
  public Flow flow(Scenario scenario) {
    return Flow.UP; // The first cycle has x = 0, so nothing needs to go down.
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.real("step", 0.8, 0, 2, "The share of each correction to take."));
  }

  @Override
  public Exchange exchange(Scenario scenario, int antennasBehind) {
    return Exchange.of(scenario).up(/* rows= */ scenario.users(), /* note= */ scenario.users());
  }

  @Override
  public Stage prepare(Site site, Planes channel) {
    Weights minusH = Weights.of(channel, -1);
    Weights adjoint = Weights.adjointOf(channel, 1);
    double step = site.scenario().parameter("step");
    return new Stage() {
      @Override
      public Step down(int cycle, double[] note) {
        // The root is handed its own last note. The others pass x on as it is.
        return Step.of(site.root() ? finish(note) : batch -> {});
      }

      @Override
      public Step up(int cycle, List<double[]> notes) {
        return new Step(
            powers(channel, notes),
            batch -> {
              Planes residual = batch.scratch(channel.rows());
              residual.setRows(0, batch.samples());
              site.kernel().multiplyAdd(minusH, batch.estimate(), residual);
              site.kernel().multiply(adjoint, residual, batch.estimate());
              batch.addAnswers();
            });
      }

      @Override
      public Consumer<Batch> finish(double[] powers) {
        return batch -> {
          Planes x = batch.memory();
          for (int k = 0; k < powers.length; k++) {
            x.addToRow(k, powers[k] > 0 ? (float) (step / powers[k]) : 0, batch.estimate());
          }
          batch.estimate().setRows(0, x);
        };
      }
    };
  }

  /** Each user's power at this agent's antennas and at those behind it. */
  private static double[] powers(Planes channel, List<double[]> children) {
    double[] powers = new double[channel.columns()];
    for (int k = 0; k < powers.length; k++) {
      for (int m = 0; m < channel.rows(); m++) {
        powers[k] += Math.pow(channel.re(m)[k], 2) + Math.pow(channel.im(m)[k], 2);
      }
      for (double[] child : children) {
        powers[k] += child[k];
      }
    }
    return powers;
  }
}
