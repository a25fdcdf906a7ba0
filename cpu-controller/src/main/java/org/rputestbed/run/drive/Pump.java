package org.rputestbed.run.drive;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.lab.Topology;
import org.rputestbed.planes.Planes;
import org.rputestbed.run.plan.Job;
import org.rputestbed.run.plan.Piece;

/**
 * Keeps a window of batches in flight on one set of boards, and hands their estimates over in the
 * order of sending. A batch is in flight until then, so its latency has all that it waited for.
 */
@Internal
public final class Pump {
  public static final long TICK_NANOS = 250_000_000;

  /** The way to the boards and back. */
  public interface Line {
    Topology topology();

    Flight inject(Piece piece);

    /** Waits up to so long for the next event that is no alarm. */
    Event next(long timeoutNanos) throws Fault;
  }

  /** Takes what comes back. */
  public interface Sink {
    /** A batch's estimates, users by vectors, and with a block's first the root's note. */
    void estimates(Piece piece, Planes estimates, double[] note);

    default void combiners(Piece piece, int firstAntenna, Planes rows) {}
  }

  private final Job job;
  private final int window;
  private final Line line;
  private final Schedule schedule;
  private final Sink sink;
  private final LongSupplier clock;
  private final Deque<Flight> flights = new ArrayDeque<>();

  public Pump(Job job, int window, Line line, Schedule schedule, Sink sink, LongSupplier clock) {
    this.job = job;
    this.window = window;
    this.line = line;
    this.schedule = schedule;
    this.sink = sink;
    this.clock = clock;
  }

  /**
   * Runs until nothing is left to send or to wait for. Unanswered batches go back to the schedule.
   *
   * @param allows whether to send a batch, or to let those in flight land and stop
   * @param stopping whether the user has asked for the end, so that a stall is not waited out
   * @param tick called a few times a second
   */
  public void run(Predicate<Piece> allows, BooleanSupplier stopping, Runnable tick) throws Fault {
    run(allows, stopping, TICK_NANOS, tick);
  }

  /** The same with ticks at another interval. */
  public void run(Predicate<Piece> allows, BooleanSupplier stopping, long tickNanos, Runnable tick)
      throws Fault {
    try (CentralSolver solver = new CentralSolver(job, line.topology())) {
      long hopefulNanos = clock.getAsLong();
      long nextTickNanos = hopefulNanos + tickNanos;
      long patienceNanos =
          TimeUnit.MILLISECONDS.toNanos(job.deadlineMillis()) + job.emulatedTripNanos;
      while (true) {
        // Sending comes first, but an answer is not kept waiting while a block is being made.
        boolean room = flights.size() < window && (schedule.isReady() || oldestAnswer() == null);
        Piece next = room ? schedule.peek() : null;
        boolean wanted = next != null && allows.test(next);
        long nowNanos = clock.getAsLong();
        long waitNanos = wanted ? requireNonNull(next).dueNanos() - nowNanos : tickNanos;
        if (waitNanos <= 0) {
          flights.add(line.inject(schedule.take()));
        }
        boolean landed = waitNanos > 0 && landOne(solver);
        if (landed || !stopping.getAsBoolean()) {
          hopefulNanos = nowNanos;
        }
        if (!wanted && !landed && (flights.isEmpty() || nowNanos - hopefulNanos > patienceNanos)) {
          return;
        }
        if (nowNanos - nextTickNanos >= 0) {
          tick.run();
          nextTickNanos = nowNanos + tickNanos;
        }
        if (line.next(landed ? 0 : Math.min(waitNanos, nextTickNanos - nowNanos))
            instanceof Event.CombinerRows rows) {
          handOver(rows);
        }
      }
    } finally {
      schedule.sendAgain(flights.stream().map(flight -> flight.piece).toList());
    }
  }

  private Flight.@Nullable Answer oldestAnswer() {
    Flight oldest = flights.peek();
    return oldest == null || oldest.combinersOwed > 0 ? null : oldest.answer;
  }

  private boolean landOne(CentralSolver solver) throws Fault {
    Flight.Answer answer = oldestAnswer();
    if (answer == null) {
      return false;
    }
    Flight oldest = flights.element();
    Flight.Answer finished = solver.finish(oldest, answer);
    flights.remove();
    sink.estimates(oldest.piece, finished.values(), finished.note());
    return true;
  }

  private void handOver(Event.CombinerRows rows) {
    for (Flight flight : flights) {
      if (flight.id.getBlock() == rows.block() && flight.combinersOwed > 0) {
        flight.combinersOwed--;
        sink.combiners(
            flight.piece, line.topology().node(rows.agent()).firstAntenna(), rows.rows());
      }
    }
  }
}
