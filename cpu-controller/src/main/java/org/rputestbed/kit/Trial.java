package org.rputestbed.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.rputestbed.lab.Lab;
import org.rputestbed.planes.Planes;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunSettingsBuilder;
import org.rputestbed.run.Run;
import org.rputestbed.run.RunListener;
import org.rputestbed.signal.Block;
import org.rputestbed.signal.Source;

/**
 * One short run on blocks of one shape.
 *
 * @param estimates for each block, users by vectors; zeros where the run did not get to
 */
record Trial(RunResult result, List<Planes> estimates) {
  static Trial of(Lab lab, RunSettingsBuilder settings, List<Block> blocks) {
    List<Block> numbered = new ArrayList<>();
    List<Planes> estimates = new ArrayList<>();
    for (Block block : blocks) {
      numbered.add(
          new Block(block.channel(), block.samples(), block.symbols(), numbered.size(), 0));
      estimates.add(new Planes(block.channel().columns(), block.vectors()));
    }
    RunListener collector =
        new RunListener() {
          @Override
          public void estimates(Block block, int offset, Planes batch) {
            Planes all = estimates.get((int) block.page());
            for (int user = 0; user < all.rows(); user++) {
              System.arraycopy(batch.re(user), 0, all.re(user), offset, batch.columns());
              System.arraycopy(batch.im(user), 0, all.im(user), offset, batch.columns());
            }
          }
        };
    return new Trial(
        new Run(lab, settings.build(), new Held(numbered)).execute(collector), estimates);
  }

  /** Why the run did not end well: an error in the receiver, or estimates that are not finite. */
  Optional<String> failure() {
    return Optional.ofNullable(result.failure());
  }

  /** The greatest {@link #distance} between two trials' blocks. */
  double distanceTo(Trial other) {
    double greatest = 0;
    for (int i = 0; i < estimates.size(); i++) {
      greatest = Math.max(greatest, distance(estimates.get(i), other.estimates.get(i)));
    }
    return greatest;
  }

  /** The norm of the difference, as a part of the greater norm. */
  static double distance(Planes first, Planes second) {
    Planes difference = new Planes(first.rows(), first.columns());
    difference.setRows(0, first);
    difference.add(-1, second);
    double size = Math.max(Double.MIN_NORMAL, Math.max(energy(first), energy(second)));
    return Math.sqrt(energy(difference) / size);
  }

  static double energy(Planes planes) {
    double sum = 0;
    for (int row = 0; row < planes.rows(); row++) {
      sum += planes.rowEnergy(row);
    }
    return sum;
  }

  private record Held(List<Block> all) implements Source {
    @Override
    public int antennas() {
      return all.get(0).channel().rows();
    }

    @Override
    public int users() {
      return all.get(0).channel().columns();
    }

    @Override
    public int blockLength() {
      return all.get(0).vectors();
    }

    @Override
    public OptionalLong blocks() {
      return OptionalLong.of(all.size());
    }

    @Override
    public OptionalLong vectors() {
      return OptionalLong.of((long) all.size() * blockLength());
    }

    @Override
    public Block block(long index) {
      return all.get((int) index);
    }
  }
}
