package org.rputestbed.benchmark;

import java.util.List;
import java.util.OptionalDouble;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Batch;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.receiver.Scenario;
import org.rputestbed.receiver.Site;

/** One agent's part of a block of the default run, through the receiver as an agent calls it. */
final class Share implements Batch {
  private static final Receiver RECEIVER = Receivers.named("sdk-adaptive");
  private static final Scenario SCENARIO =
      new Scenario(Inputs.ANTENNAS, Inputs.USERS, 1, 1, OptionalDouble.empty(), false);
  private static final int ANTENNAS = Inputs.ANTENNAS / Inputs.SHARES;

  private final Site site;
  private final Planes channel = Inputs.noise(ANTENNAS, Inputs.USERS);
  private final Planes samples;
  private final Planes estimate;
  private final Planes[] scratch;

  /** With a {@code claimedVectors} far from the true count, the receiver folds or does not. */
  Share(Kernel kernel, int index, Planes estimate, int claimedVectors) {
    this.site =
        new Site(SCENARIO, kernel, index == 0, index * ANTENNAS, 1, List.of(), claimedVectors);
    this.samples = Inputs.noise(ANTENNAS, estimate.columns());
    this.estimate = estimate;
    this.scratch =
        new Planes[] {
          new Planes(Inputs.USERS, estimate.columns()), new Planes(ANTENNAS, estimate.columns())
        };
  }

  Planes prepareAndApply() {
    RECEIVER.prepare(site, channel).down(1, new double[0]).apply(this);
    return estimate;
  }

  @Override
  public Planes samples() {
    return samples;
  }

  @Override
  public Planes estimate() {
    return estimate;
  }

  @Override
  public List<Planes> answers() {
    return List.of();
  }

  @Override
  public Planes memory() {
    throw new UnsupportedOperationException("sdk-adaptive keeps nothing");
  }

  @Override
  public Planes scratch(int rows) {
    return scratch[rows == Inputs.USERS ? 0 : 1];
  }
}
