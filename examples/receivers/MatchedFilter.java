import java.util.Set;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Scenario;
import org.rputestbed.receiver.Site;
import org.rputestbed.receiver.Stage;
import org.rputestbed.receiver.Step;

/** The matched filter Hᴴy / M, as a sum up the tree. */
public final class MatchedFilter implements Receiver {
  @Override
  public String name() {
    return "matched";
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
              batch.addAnswers(); // Without this, the children's work is lost.
            });
  }
}
