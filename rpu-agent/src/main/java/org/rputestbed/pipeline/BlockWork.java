package org.rputestbed.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.CentralReceiver;
import org.rputestbed.receiver.Site;
import org.rputestbed.receiver.Sizes;
import org.rputestbed.receiver.Stage;
import org.rputestbed.receiver.Step;
import org.rputestbed.wire.Float32;
import org.rputestbed.wire.LinkEncoding;
import org.rputestbed.wire.LinkException;
import org.rputestbed.wire.Payload;
import org.rputestbed.wire.v1.BatchId;
import org.rputestbed.wire.v1.Combiners;
import org.rputestbed.wire.v1.Estimate;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Role;

/**
 * One block at one agent. It moves each batch on as far as what has arrived allows. Links keep
 * their order, so the block's first batch leads through every step, and prepares it for the others.
 */
final class BlockWork {
  private static final double[] NO_NOTE = {};

  private final Assignment assignment;
  private final Kernel kernel;
  private final BatchId first;
  private final Role role;
  private final Sizes sizes;
  private final BlockStore.@Nullable Stored stored;
  private final PlanesPool pool;
  private final Outlets outlets;
  private final AtomicInteger openBatches;
  private final Map<Integer, BatchWork> batchesByOffset = new HashMap<>();

  /** Keyed by the cycle going down, by its negative going up, and by 0 for the root's finish. */
  private final Map<Integer, Step> steps = new HashMap<>();

  private @Nullable Planes channel;
  private @Nullable Stage stage;
  private int vectorsDone;
  private long longestStepNanos;
  private long computeNanos;
  private long stepsTaken;

  BlockWork(
      Assignment assignment,
      Kernel kernel,
      BatchId first,
      BlockStore.@Nullable Stored stored,
      PlanesPool pool,
      Outlets outlets,
      AtomicInteger openBatches) {
    this.assignment = assignment;
    this.kernel = kernel;
    this.first = first;
    this.role = assignment.setup().getRoles(first.getRole());
    this.sizes = assignment.sizes(role);
    this.stored = stored;
    this.channel = stored == null ? null : stored.channel();
    this.pool = pool;
    this.outlets = outlets;
    this.openBatches = openBatches;
  }

  long number() {
    return first.getBlock();
  }

  boolean isDone() {
    return vectorsDone >= first.getBlockVectors();
  }

  /** The most that this block has computed without waiting for a frame. */
  long longestStepNanos() {
    return longestStepNanos;
  }

  long meanStepNanos() {
    return computeNanos / Math.max(1, stepsTaken);
  }

  void requireOwn(BatchId id) {
    if (id.getBlockVectors() != first.getBlockVectors() || id.getRole() != first.getRole()) {
      throw LinkException.badMessage("frames disagree about block " + number());
    }
  }

  void start(BatchId id) {
    advance(batch(id));
  }

  void inject(BatchId id, @Nullable Planes rows, Planes samples) {
    BatchWork batch = batch(id);
    batch.setSamples(samples);
    if (rows != null) {
      channel = rows;
    }
    advance(batch);
  }

  void fromParent(BatchId id, Arrival arrival) {
    BatchWork batch = batch(id);
    batch.heardParent(arrival);
    advance(batch);
  }

  void fromFeed(BatchId id, int feed, Arrival arrival) {
    BatchWork batch = batch(id);
    batch.heardFeed(feed, arrival);
    advance(batch);
  }

  private BatchWork batch(BatchId id) {
    BatchWork batch = batchesByOffset.get(id.getOffset());
    if (batch == null) {
      batch = new BatchWork(id, pool, assignment.scenario().users(), role.getFeedsCount());
      batchesByOffset.put(id.getOffset(), batch);
      openBatches.incrementAndGet();
      if (stored != null) {
        Planes samples = pool.take(stored.samples().rows(), id.getVectors());
        samples.copyFrom(stored.samples(), 0, first.getStoredOffset() + id.getOffset());
        batch.setSamples(samples);
      }
    }
    LinkException.checked(
        "a batch's vectors", id.getVectors(), batch.id.getVectors(), batch.id.getVectors());
    return batch;
  }

  private void advance(BatchWork batch) {
    long before = batch.computeNanos;
    if (batch.hasSamples() && runCycles(batch)) {
      batchesByOffset.remove(batch.id.getOffset());
      batch.release();
      openBatches.decrementAndGet();
      vectorsDone += batch.id.getVectors();
      outlets.batchDone(batch.id.getVectors(), batch.computeNanos);
    }
    long stepNanos = batch.computeNanos - before;
    longestStepNanos = Math.max(longestStepNanos, stepNanos);
    computeNanos += stepNanos;
    stepsTaken += stepNanos > 0 ? 1 : 0;
  }

  /** Returns whether this agent's part is over; otherwise the batch waits for a frame. */
  private boolean runCycles(BatchWork batch) {
    double[] rootNote = NO_NOTE;
    while (true) {
      if (assignment.goesDown() && !batch.wentDown) {
        double[] note = role.getRoot() ? rootNote : batch.takeParent();
        if (note == null) {
          return false;
        }
        goDown(batch, note);
      }
      boolean lastCycle = batch.cycle == assignment.scenario().cycles();
      // On a ring, only the leaf and the root have a way up.
      if (role.hasSink()) {
        if (!batch.heardAllFeeds()) {
          return false;
        }
        rootNote = goUp(batch, lastCycle);
      }
      if (lastCycle) {
        return true;
      }
      batch.nextCycle();
    }
  }

  private void goDown(BatchWork batch, double[] note) {
    Step step = apply(batch, batch.cycle, () -> stage().down(batch.cycle, note));
    batch.wentDown = true;
    for (int child = 0; child < role.getChildrenCount(); child++) {
      send(role.getChildren(child), batch, true, step.note());
    }
  }

  private double[] goUp(BatchWork batch, boolean lastCycle) {
    double[] note =
        apply(batch, -batch.cycle, () -> stage().up(batch.cycle, batch.feedNotes())).note();
    if (assignment.setup().getSendCombiners() && batch.id.getOffset() == 0) {
      Frame header =
          Frame.newBuilder().setCombiners(Combiners.newBuilder().setBlock(number())).build();
      stage().combiners().ifPresent(rows -> outlets.sendToController(header, Float32.of(rows)));
    }
    if (!role.getRoot() || assignment.receiver() instanceof CentralReceiver) {
      send(role.getSink(), batch, false, note);
    } else if (lastCycle) {
      apply(batch, 0, () -> Step.of(stage().finish(note)));
      send(role.getSink(), batch, false, NO_NOTE);
    }
    return note;
  }

  private Step apply(BatchWork batch, int key, Supplier<Step> prepare) {
    batch.startAtZero(sizes.rows());
    long startNanos = System.nanoTime();
    Step step = batch.id.getOffset() == 0 ? prepare.get() : steps.get(key);
    if (step == null) {
      throw LinkException.badMessage("a batch of block " + number() + " overtook the first");
    }
    step.apply(batch);
    batch.computeNanos += System.nanoTime() - startNanos;
    batch.releaseScratch();
    if (batch.id.getOffset() + batch.id.getVectors() == first.getBlockVectors()) {
      steps.remove(key);
    } else if (batch.id.getOffset() == 0) {
      steps.put(key, step);
    }
    return step;
  }

  private Stage stage() {
    if (stage == null) {
      List<Double> weights = new ArrayList<>(role.getFeedsCount());
      role.getFeedsList().forEach(feed -> weights.add(feed.getWeight()));
      Site site =
          new Site(
              assignment.scenario(),
              kernel,
              role.getRoot(),
              role.getAntennasBefore(),
              role.getPathWeight(),
              weights,
              first.getBlockVectors());
      stage = assignment.receiver().prepare(site, requireNonNull(channel));
    }
    return stage;
  }

  private void send(int peer, BatchWork batch, boolean down, double[] note) {
    Estimate.Builder estimate =
        Estimate.newBuilder().setBatch(batch.id).setCycle(batch.cycle).setDown(down);
    LinkEncoding encoding = assignment.encoding();
    outlets.send(
        peer,
        Frame.newBuilder().setEstimate(estimate).build(),
        batch.id.getOffset() == 0 ? encoding.note(note) : Payload.NONE,
        encoding.values(batch.estimate()));
  }
}
