package org.rputestbed.wire;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.rputestbed.wire.v1.Echo;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Reached;

/** Measures a connection to an agent with echoes. */
@SuppressWarnings("FutureReturnValueIgnored") // Outcomes reach the futures that are returned.
public final class LinkProbe {
  private static final Frame ECHO = Frame.newBuilder().setEcho(Echo.getDefaultInstance()).build();
  private static final int FILLER_BYTES = 128 << 10;
  private static final int FILLERS_IN_FLIGHT = 16;
  private static final int QUICK_ECHOES = 9;
  private static final int THOROUGH_ECHOES = 5001;
  private static final long MAX_ECHO_NANOS = 500_000_000;

  private final Connection connection;
  private final long floodNanos;
  private final long[] roundTrips;
  private final CompletableFuture<Reached> result = new CompletableFuture<>();
  private final Reached.Builder reached = Reached.newBuilder();
  private long startNanos = System.nanoTime();
  private long fillersAnswered;

  private LinkProbe(Connection connection, int floodMillis) {
    this.connection = connection;
    this.floodNanos = TimeUnit.MILLISECONDS.toNanos(floodMillis);
    this.roundTrips = new long[floodMillis == 0 ? QUICK_ECHOES : THOROUGH_ECHOES];
  }

  /**
   * The median round trip of the idle connection, and then, unless {@code floodMillis} is 0, the
   * rate at which the far end receives bytes.
   */
  public static CompletableFuture<Reached> measure(Connection connection, int floodMillis) {
    LinkProbe probe = new LinkProbe(connection, floodMillis);
    probe.echo(0);
    return probe.result;
  }

  private void echo(int done) {
    long sentNanos = System.nanoTime();
    if (done < roundTrips.length && (done == 0 || sentNanos - startNanos < MAX_ECHO_NANOS)) {
      send(
          Payload.NONE,
          () -> {
            roundTrips[done] = System.nanoTime() - sentNanos;
            echo(done + 1);
          });
      return;
    }
    Arrays.sort(roundTrips, 0, done);
    reached.setRoundTripSeconds(roundTrips[done / 2] / 1e9);
    if (floodNanos == 0) {
      result.complete(reached.build());
      return;
    }
    startNanos = System.nanoTime();
    Payload filler = Payload.zeros(FILLER_BYTES);
    for (int i = 0; i < FILLERS_IN_FLIGHT; i++) {
      flood(filler);
    }
  }

  private void flood(Payload filler) {
    send(filler, () -> answered(filler));
  }

  private synchronized void answered(Payload filler) {
    long elapsedNanos = System.nanoTime() - startNanos;
    fillersAnswered++;
    if (elapsedNanos < floodNanos) {
      flood(filler);
    } else {
      result.complete(
          reached.setBytesPerSecond(1e9 * FILLER_BYTES * fillersAnswered / elapsedNanos).build());
    }
  }

  private void send(Payload values, Runnable then) {
    connection
        .ask(ECHO, values, Frame.BodyCase.ECHO)
        .whenComplete(
            (answer, failure) -> {
              if (failure == null) {
                then.run();
              } else {
                result.completeExceptionally(failure);
              }
            });
  }
}
