package org.rputestbed.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.signal.Block;

/** Decides which batch goes next and when, and when the run has sent enough. */
final class Schedule {
  private final Supply supply;
  private final int batch;
  private final long maxVectors;
  private final long maxNanos;
  private final @Nullable Double rate;
  private final long startNanos = System.nanoTime();
  private final Deque<Piece> again = new ArrayDeque<>();
  private @Nullable Piece last;
  private @Nullable Piece upcoming;
  private long vectorsSent;

  /** The clock starts now. With a {@code rate}, a batch is due when its last vector is. */
  Schedule(Supply supply, int batch, long maxVectors, long maxNanos, @Nullable Double rate) {
    this.supply = supply;
    this.batch = batch;
    this.maxVectors = maxVectors;
    this.maxNanos = maxNanos;
    this.rate = rate;
  }

  long startNanos() {
    return startNanos;
  }

  /** Puts batches that were never answered ahead of everything else. They keep their due times. */
  void sendAgain(List<Piece> unanswered) {
    for (int i = unanswered.size() - 1; i >= 0; i--) {
      again.addFirst(unanswered.get(i));
    }
  }

  /** Whether some batch has been injected before and still has no answer. */
  boolean owes() {
    return !again.isEmpty();
  }

  long vectorsOwed() {
    return again.stream().mapToLong(Piece::vectors).sum();
  }

  /** The next batch, or null if the run has sent all it was asked to. It may not be due yet. */
  @Nullable Piece peek() {
    if (owes()) {
      return again.peek();
    }
    if (vectorsSent == maxVectors
        || (vectorsSent > 0 && System.nanoTime() - startNanos >= maxNanos)) {
      return null;
    }
    if (upcoming == null) {
      upcoming = following();
    }
    return vectorsSent > 0 && upcoming.dueNanos() - startNanos > maxNanos ? null : upcoming;
  }

  /** Takes the batch that {@link #peek} gave, to send it now. */
  Piece take() {
    if (owes()) {
      return again.remove();
    }
    Piece piece = requireNonNull(upcoming);
    upcoming = null;
    last = piece;
    vectorsSent += piece.vectors();
    return rate == null ? piece.dueAt(System.nanoTime()) : piece;
  }

  /** From 0 to 1, or NaN for a run without an end. */
  double fraction(long vectorsAnswered) {
    if (maxVectors == Long.MAX_VALUE && maxNanos == Long.MAX_VALUE) {
      return Double.NaN;
    }
    return Math.min(
        1,
        Math.max(
            (double) vectorsAnswered / maxVectors,
            (double) (System.nanoTime() - startNanos) / maxNanos));
  }

  private Piece following() {
    if (last != null && last.offset() + last.vectors() < last.blockEnd()) {
      return piece(last.block(), last.index(), last.offset() + last.vectors(), last.blockEnd());
    }
    long index = last == null ? 0 : last.index() + 1;
    Block block = supply.block(index);
    return piece(block, index, 0, (int) Math.min(block.vectors(), maxVectors - vectorsSent));
  }

  private Piece piece(Block block, long index, int offset, int blockEnd) {
    int vectors = Math.min(batch, blockEnd - offset);
    return new Piece(
        block,
        index,
        offset,
        vectors,
        blockEnd,
        startNanos + (rate == null ? 0 : Job.nanos((vectorsSent + vectors) / rate)));
  }
}
