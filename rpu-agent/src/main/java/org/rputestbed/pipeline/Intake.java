package org.rputestbed.pipeline;

import org.jspecify.annotations.Nullable;
import org.rputestbed.planes.Planes;
import org.rputestbed.wire.LinkException;
import org.rputestbed.wire.v1.BatchId;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Setup;

/** Where an agent's channel rows and samples come from. The receiver cannot tell. */
interface Intake {
  /** The signals of one block. */
  interface Reception {
    /**
     * On the event loop: copies what an Inject frame brings. The task that it returns is run on the
     * block's thread, which makes the other calls.
     */
    default Runnable accept(Frame inject) {
      return () -> {};
    }

    /** A batch's samples, from the pool; or null if they have not come. Each is taken once. */
    @Nullable Planes take(BatchId id);

    /** This agent's rows of the channel, once the first batch has been taken. */
    Planes channel();
  }

  /** The intake that a run's setup asks for. */
  static Intake of(Assignment assignment, PlanesPool pool) {
    Setup setup = assignment.setup();
    return setup.getStoredBlocks() > 0 ? new BlockStore(setup, pool) : new Injected(setup, pool);
  }

  /** On the event loop, when a frame first names a block. */
  Reception open(BatchId first);

  /** On the event loop: takes a Store frame. */
  default void store(Frame frame) {
    throw LinkException.badMessage("a stored block in a run that keeps none");
  }
}
