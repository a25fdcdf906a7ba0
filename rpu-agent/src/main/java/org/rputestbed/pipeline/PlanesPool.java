package org.rputestbed.pipeline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rputestbed.planes.Planes;
import org.rputestbed.wire.LinkException;

/**
 * The matrices of a run's batches, used again and again. Its size is what the window allows, so a
 * peer that ignores the window is refused and cannot make the agent grow.
 */
final class PlanesPool {
  private final int batch;
  private final Map<Integer, Deque<Planes>> freeByRows = new HashMap<>();
  private long bytesLeft;

  PlanesPool(int batch, long maxBytes) {
    this.batch = batch;
    this.bytesLeft = maxBytes;
  }

  /** A matrix with unset values. */
  synchronized Planes take(int rows, int vectors) {
    Planes planes = free(rows).pollFirst();
    if (planes == null) {
      bytesLeft -= Planes.bytes(rows, batch);
      if (bytesLeft < 0) {
        throw LinkException.badMessage("more batches in flight than the window allows");
      }
      planes = new Planes(rows, batch);
    }
    planes.resize(vectors);
    return planes;
  }

  Planes takeZeros(int rows, int vectors) {
    Planes planes = take(rows, vectors);
    planes.clear();
    return planes;
  }

  /** Last in, first out, so that the next batch finds its matrices in the cache. */
  synchronized void give(@Nullable Planes planes) {
    if (planes != null) {
      free(planes.rows()).addFirst(planes);
    }
  }

  private Deque<Planes> free(int rows) {
    return freeByRows.computeIfAbsent(rows, unused -> new ArrayDeque<>());
  }
}
