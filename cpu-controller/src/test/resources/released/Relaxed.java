import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Batch;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Scenario;
import org.rputestbed.receiver.Site;
import org.rputestbed.receiver.Sizes;
import org.rputestbed.receiver.Stage;
import org.rputestbed.receiver.Step;

/** A user's receiver that touches all of the released interface: notes, memory and scratch. */
public final class Relaxed implements Receiver {
  @Override
  public String name() {
    return "relaxed";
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
    return new Sizes(scenario.users(), 1, 1, true);
  }

  @Override
  public Stage prepare(Site site, Planes channel) {
    Weights minus = Weights.of(channel, -1);
    Weights adjoint = Weights.adjointOf(channel, 1f / site.scenario().antennas());
    return new Stage() {
      private double hops;

      @Override
      public Step down(int cycle, double[] note) {
        hops = 1 + (note.length == 0 ? 0 : note[0]);
        return new Step(
            new double[] {hops},
            batch -> {
              Planes residual = batch.scratch(channel.rows());
              residual.setRows(0, batch.samples());
              site.kernel().multiplyAdd(minus, batch.estimate(), residual);
              site.kernel().multiplyAdd(adjoint, residual, batch.estimate());
              batch.estimate().add(0.01f, batch.memory());
              batch.memory().setRows(0, batch.estimate());
            });
      }

      @Override
      public Step up(int cycle, List<double[]> notes) {
        return new Step(
            notes.isEmpty() ? new double[] {hops} : notes.get(0),
            batch -> batch.pool(site.weights()));
      }

      @Override
      public Consumer<Batch> finish(double[] note) {
        return batch -> batch.estimate().scaleRow(0, (float) (1 + note[0] / 100));
      }
    };
  }
}
