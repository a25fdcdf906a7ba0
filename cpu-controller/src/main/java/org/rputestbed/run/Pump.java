package org.rputestbed.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;
import org.rputestbed.receiver.CentralReceiver;

/**
 * Keeps a window of batches in flight on one rig, and books their answers in the order of sending.
 */
final class Pump {
  private static final long TICK_NANOS = 250_000_000;

  private final Job job;
  private final Rig rig;
  private final Injector injector;
  private final Schedule schedule;
  private final Ledger ledger;
  private final boolean withCombiners;
  private final Deque<Flight> flights = new ArrayDeque<>();
  private @Nullable Weights centralWeights;

  Pump(
      Job job,
      Rig rig,
      Injector injector,
      Schedule schedule,
      Ledger ledger,
      boolean withCombiners) {
    this.job = job;
    this.rig = rig;
    this.injector = injector;
    this.schedule = schedule;
    this.ledger = ledger;
    this.withCombiners = withCombiners;
  }

  /**
   * Runs until nothing is left to send or to wait for. Unanswered batches go back to the schedule.
   *
   * @param allows whether to send a batch, or to let those in flight land and stop
   * @param stopping whether the user has asked for the end, so that a stall is not waited out
   * @param tick called a few times a second
   */
  void run(Predicate<Piece> allows, BooleanSupplier stopping, Runnable tick) throws Fault {
    try {
      long nextTickNanos = System.nanoTime() + TICK_NANOS;
      long patienceNanos = TimeUnit.MILLISECONDS.toNanos(job.deadlineMillis());
      long hopefulNanos = System.nanoTime();
      while (true) {
        boolean booked = bookOne();
        Piece next = flights.size() < job.window ? schedule.peek() : null;
        boolean wanted = next != null && allows.test(next);
        long nowNanos = System.nanoTime();
        if (booked || !stopping.getAsBoolean()) {
          hopefulNanos = nowNanos;
        }
        if (!wanted && (flights.isEmpty() || nowNanos - hopefulNanos > patienceNanos)) {
          return;
        }
        if (nowNanos - nextTickNanos >= 0) {
          tick.run();
          nextTickNanos = nowNanos + TICK_NANOS;
        }
        long waitNanos = wanted ? requireNonNull(next).dueNanos() - nowNanos : TICK_NANOS;
        if (waitNanos <= 0) {
          launch(schedule.take());
        }
        if (rig.next(booked ? 0 : Math.min(waitNanos, nextTickNanos - nowNanos))
            instanceof Event.CombinerRows rows) {
          bookCombiners(rows);
        }
      }
    } finally {
      schedule.sendAgain(flights.stream().map(flight -> flight.piece).toList());
    }
  }

  private void launch(Piece piece) {
    Flight flight = injector.inject(piece);
    flight.combinersOwed =
        withCombiners && flight.id.getOffset() == 0 ? rig.wiring().topology().size() : 0;
    flights.add(flight);
  }

  private boolean bookOne() {
    Flight oldest = flights.peek();
    Flight.Answer answer = oldest == null || oldest.combinersOwed > 0 ? null : oldest.answer;
    if (answer == null) {
      return false;
    }
    Flight flight = flights.remove();
    long startNanos = System.nanoTime();
    Planes estimates =
        job.receiver instanceof CentralReceiver central
            ? solve(central, flight, answer)
            : answer.values();
    long readyNanos = answer.arrivalNanos() + (System.nanoTime() - startNanos);
    ledger.book(flight.piece, estimates, readyNanos - flight.piece.dueNanos());
    return true;
  }

  private Planes solve(CentralReceiver central, Flight flight, Flight.Answer answer) {
    if (flight.id.getOffset() == 0) {
      centralWeights = central.solve(job.scenario(rig.wiring().topology()), answer.note());
    }
    Planes estimates = new Planes(job.settings.users(), flight.piece.vectors());
    job.kernel.multiplyAdd(requireNonNull(centralWeights), answer.values(), estimates);
    return estimates;
  }

  private void bookCombiners(Event.CombinerRows rows) {
    for (Flight flight : flights) {
      if (flight.id.getBlock() == rows.block() && flight.combinersOwed > 0) {
        flight.combinersOwed--;
        ledger.bookCombiners(
            flight.piece, rig.wiring().topology().node(rows.agent()).firstAntenna(), rows.rows());
      }
    }
  }
}
