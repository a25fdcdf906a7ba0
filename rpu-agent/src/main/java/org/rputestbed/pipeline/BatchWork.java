package org.rputestbed.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.Batch;
import org.rputestbed.wire.LinkException;
import org.rputestbed.wire.v1.BatchId;

/** One batch at one agent: what has arrived for it, and how far it has come. */
final class BatchWork implements Batch {
  final BatchId id;
  int cycle = 1;
  boolean wentDown;
  long computeNanos;

  private final PlanesPool pool;
  private final int users;
  private final @Nullable Arrival[] fromFeeds;
  private final List<Planes> scratch = new ArrayList<>(2);
  private int feedsHeard;
  private @Nullable Arrival fromParent;
  private @Nullable Planes samples;
  private @Nullable Planes estimate;
  private @Nullable Planes memory;

  BatchWork(BatchId id, PlanesPool pool, int users, int feeds) {
    this.id = id;
    this.pool = pool;
    this.users = users;
    this.fromFeeds = new Arrival[feeds];
  }

  void setSamples(Planes planes) {
    requireInTurn(samples == null);
    samples = planes;
  }

  boolean hasSamples() {
    return samples != null;
  }

  void heardParent(Arrival arrival) {
    requireInTurn(arrival.cycle() == cycle && !wentDown && fromParent == null);
    fromParent = arrival;
  }

  /** Makes the parent's x the estimate and returns its note, or null if it has not come. */
  double @Nullable [] takeParent() {
    Arrival arrival = fromParent;
    if (arrival == null) {
      return null;
    }
    fromParent = null;
    pool.give(estimate);
    estimate = arrival.values();
    return arrival.note();
  }

  void heardFeed(int feed, Arrival arrival) {
    requireInTurn(arrival.cycle() == cycle && fromFeeds[feed] == null);
    fromFeeds[feed] = arrival;
    feedsHeard++;
  }

  boolean heardAllFeeds() {
    return feedsHeard == fromFeeds.length;
  }

  List<double[]> feedNotes() {
    return ofFeeds(Arrival::note);
  }

  void startAtZero(int rows) {
    if (estimate == null) {
      estimate = pool.takeZeros(rows, id.getVectors());
    }
  }

  void nextCycle() {
    releaseAnswers();
    cycle++;
    wentDown = false;
  }

  void releaseScratch() {
    scratch.forEach(pool::give);
    scratch.clear();
  }

  void release() {
    releaseAnswers();
    pool.give(samples);
    pool.give(estimate);
    pool.give(memory);
  }

  private void releaseAnswers() {
    answers().forEach(pool::give);
    Arrays.fill(fromFeeds, null);
    feedsHeard = 0;
  }

  private <T> List<T> ofFeeds(Function<Arrival, T> part) {
    List<T> parts = new ArrayList<>(fromFeeds.length);
    for (Arrival arrival : fromFeeds) {
      if (arrival != null) {
        parts.add(part.apply(arrival));
      }
    }
    return parts;
  }

  private void requireInTurn(boolean inTurn) {
    if (!inTurn) {
      throw LinkException.badMessage(
          "a frame of block " + id.getBlock() + " came twice or out of turn");
    }
  }

  @Override
  public Planes samples() {
    return requireNonNull(samples);
  }

  @Override
  public Planes estimate() {
    return requireNonNull(estimate);
  }

  @Override
  public List<Planes> answers() {
    return ofFeeds(Arrival::values);
  }

  @Override
  public Planes memory() {
    if (memory == null) {
      memory = pool.takeZeros(users, id.getVectors());
    }
    return memory;
  }

  @Override
  public Planes scratch(int rows) {
    Planes planes = pool.take(rows, id.getVectors());
    scratch.add(planes);
    return planes;
  }
}
