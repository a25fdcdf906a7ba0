package org.rputestbed.pipeline;

import static org.rputestbed.wire.LinkException.checked;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Sizes;
import org.rputestbed.wire.Float32;
import org.rputestbed.wire.LinkException;
import org.rputestbed.wire.v1.BatchId;
import org.rputestbed.wire.v1.Estimate;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Role;
import org.rputestbed.wire.v1.Setup;

/**
 * Takes a run's frames on the event loop, checks and decodes them, and hands them to their block.
 *
 * <p>One thread owns each block. That is the event loop while the work is short, since a hand-over
 * would cost more than it saves. Otherwise blocks take turns on the lanes, which uses every core
 * and leaves the loop free for heartbeats.
 */
public final class Pipeline {
  private static final long SHORT_WORK_NANOS = 250_000;

  /** Even one step of this length in a block would hold up the heartbeats too much. */
  private static final long STALL_NANOS = 20_000_000;

  /** So many long blocks in a row move the work to the lanes. One alone may be a GC pause. */
  private static final int PATIENCE = 8;

  private record Open(BlockWork work, Executor lane) {}

  private final Assignment assignment;
  private final Kernel kernel;
  private final Supplier<Executor> lanes;
  private final int threads;
  private final Outlets outlets;
  private final PlanesPool pool;
  private final BlockStore store;
  private final Map<Long, Open> blocks = new ConcurrentHashMap<>();
  private final AtomicInteger longBlocks = new AtomicInteger(PATIENCE);
  private final AtomicInteger openBatches = new AtomicInteger();
  private volatile boolean stopped;

  /** {@code lanes} gives the executor for each long block, out of so many {@code threads}. */
  public Pipeline(
      Assignment assignment,
      Kernel kernel,
      Supplier<Executor> lanes,
      int threads,
      Outlets outlets) {
    this.threads = threads;
    this.assignment = assignment;
    this.kernel = kernel;
    this.lanes = lanes;
    this.outlets = outlets;
    this.pool =
        new PlanesPool(assignment.setup().getBatch(), mostInFlight() * assignment.batchBytes());
    this.store = new BlockStore(assignment.setup());
  }

  /**
   * The window, and what lanes may still be clearing away, and a block that a warm-up cut short.
   */
  private int mostInFlight() {
    return assignment.setup().getWindow() + threads + 1;
  }

  /** The batches that this agent has begun and not yet finished. */
  public int queueDepth() {
    return openBatches.get();
  }

  /** Drops whatever work is still queued. */
  public void stop() {
    stopped = true;
  }

  public void onStore(Frame frame) {
    store.add(frame);
  }

  public void onInject(Frame frame) {
    BatchId id = frame.getInject().getBatch();
    Open block = blockOf(id);
    Setup setup = assignment.setup();
    if (setup.getStoredBlocks() > 0) {
      run(block, () -> block.work().start(id));
      return;
    }
    Planes channel =
        id.getOffset() == 0 ? new Planes(setup.getOwnAntennas(), setup.getUsers()) : null;
    if (channel != null) {
      Float32.read(frame.getNote(), channel);
    }
    Planes samples = pool.take(setup.getOwnAntennas(), id.getVectors());
    Float32.read(frame.getValues(), samples);
    run(block, () -> block.work().inject(id, channel, samples));
  }

  public void onEstimate(int peer, Frame frame) {
    Estimate estimate = frame.getEstimate();
    BatchId id = estimate.getBatch();
    Open block = blockOf(id);
    Role role = assignment.setup().getRoles(id.getRole());
    int cycle = checked("cycle", estimate.getCycle(), 1, assignment.scenario().cycles());
    if (estimate.getDown()) {
      if (!assignment.goesDown() || !role.hasParent() || role.getParent() != peer) {
        throw LinkException.badMessage("an estimate down from a peer that is not the parent");
      }
      Sizes sizes = assignment.sizes(role);
      Arrival arrival = decode(frame, cycle, sizes.rows(), sizes.downNote());
      run(block, () -> block.work().fromParent(id, arrival));
    } else {
      int feed = feedOf(role, peer);
      Sizes sizes = assignment.sizes(role.getFeeds(feed).getAntennas());
      Arrival arrival = decode(frame, cycle, sizes.rows(), sizes.upNote());
      run(block, () -> block.work().fromFeed(id, feed, arrival));
    }
  }

  private static int feedOf(Role role, int peer) {
    for (int feed = 0; feed < role.getFeedsCount(); feed++) {
      if (role.getFeeds(feed).getPeer() == peer) {
        return feed;
      }
    }
    throw LinkException.badMessage("an answer from a peer that is not a child");
  }

  private Arrival decode(Frame frame, int cycle, int rows, int noteLength) {
    BatchId id = frame.getEstimate().getBatch();
    double[] note =
        assignment.encoding().readNote(frame.getNote(), id.getOffset() == 0 ? noteLength : 0);
    Planes values = pool.take(rows, id.getVectors());
    assignment.encoding().readValues(frame.getValues(), values);
    return new Arrival(cycle, note, values);
  }

  private Open blockOf(BatchId id) {
    Setup setup = assignment.setup();
    checked("block_vectors", id.getBlockVectors(), 1, setup.getBlockLength());
    checked("vectors", id.getVectors(), 1, setup.getBatch());
    checked("offset", id.getOffset(), 0, (long) id.getBlockVectors() - id.getVectors());
    checked("role", id.getRole(), 0, setup.getRolesCount() - 1L);
    Open block = blocks.get(id.getBlock());
    if (block == null) {
      checked("the number of blocks in flight", blocks.size() + 1L, 1, mostInFlight());
      BlockStore.Stored stored = setup.getStoredBlocks() > 0 ? store.of(id) : null;
      BlockWork work = new BlockWork(assignment, kernel, id, stored, pool, outlets, openBatches);
      block = new Open(work, longBlocks.get() < PATIENCE ? Runnable::run : lanes.get());
      blocks.put(id.getBlock(), block);
    }
    block.work().requireOwn(id);
    return block;
  }

  private void run(Open block, Runnable task) {
    block
        .lane()
        .execute(
            () -> {
              if (stopped) {
                return;
              }
              try {
                task.run();
                BlockWork work = block.work();
                if (work.isDone()) {
                  blocks.remove(work.number());
                  boolean wasLong =
                      work.meanStepNanos() > SHORT_WORK_NANOS
                          || work.longestStepNanos() > STALL_NANOS;
                  longBlocks.updateAndGet(count -> wasLong ? Math.min(PATIENCE, count + 1) : 0);
                }
              } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
                stopped = true;
                outlets.failed(e);
              }
            });
  }
}
