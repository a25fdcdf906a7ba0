package org.rputestbed.pipeline;

import static org.rputestbed.wire.LinkException.checked;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.planes.Planes;
import org.rputestbed.planes.Quantizer;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.receiver.Scenario;
import org.rputestbed.receiver.Site;
import org.rputestbed.wire.Codec;
import org.rputestbed.wire.Limits;
import org.rputestbed.wire.v1.BatchId;
import org.rputestbed.wire.v1.KernelTrial;

/** Times an agent's share of {@code sdk-adaptive} on one core, preparing each block anew. */
public final class KernelTimer {

  private final KernelTrial trial;

  /** Throws a {@link LinkException} if the trial is out of bounds. */
  public KernelTimer(KernelTrial trial) {
    checked("antennas", trial.getAntennas(), 1, Limits.MAX_ANTENNAS);
    checked("users", trial.getUsers(), 1, Limits.MAX_USERS);
    checked(
        "block_length",
        trial.getBlockLength(),
        1,
        Limits.MAX_TRIAL_VALUES / Math.max(trial.getAntennas(), trial.getUsers()));
    checked("millis", trial.getMillis(), 1, Limits.MAX_TRIAL_MILLIS);
    this.trial = trial;
  }

  /** Vectors a second, after twice the trial's time for the JIT. */
  public double measure(Kernel kernel) {
    rate(kernel, 2L * trial.getMillis());
    return rate(kernel, trial.getMillis());
  }

  private double rate(Kernel kernel, long millis) {
    int vectors = trial.getBlockLength();
    Scenario scenario =
        new Scenario(trial.getAntennas(), trial.getUsers(), 1, 1, OptionalDouble.empty(), false);
    Site site = new Site(scenario, kernel, false, 0, 1, List.of(), vectors);
    Receiver receiver = Receivers.named("sdk-adaptive");
    Planes channel = noise(trial.getAntennas(), trial.getUsers());
    BatchWork batch =
        new BatchWork(
            BatchId.newBuilder().setVectors(vectors).build(),
            new PlanesPool(vectors, Long.MAX_VALUE),
            new Codec(Float.SIZE, Quantizer.PLAIN),
            trial.getUsers(),
            0);
    batch.setSamples(noise(trial.getAntennas(), vectors));
    batch.turnTo(trial.getUsers());
    long startNanos = System.nanoTime();
    long done = 0;
    while (System.nanoTime() - startNanos < TimeUnit.MILLISECONDS.toNanos(millis)) {
      receiver.prepare(site, channel).down(1, new double[0]).apply(batch);
      batch.endStep();
      done += vectors;
    }
    return 1e9 * done / (System.nanoTime() - startNanos);
  }

  private static Planes noise(int rows, int columns) {
    SplittableRandom random = new SplittableRandom(rows);
    Planes planes = new Planes(rows, columns);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        planes.re(row)[column] = random.nextFloat(-1, 1);
        planes.im(row)[column] = random.nextFloat(-1, 1);
      }
    }
    return planes;
  }
}
