package org.rputestbed.run.account;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.rputestbed.api.Internal;
import org.rputestbed.board.Machines;

/**
 * What the controller has spent, in nanoseconds: a reading, or the difference of two.
 *
 * @param driver CPU time of the thread that injects and books
 * @param loop CPU time of the thread that serves the sockets
 * @param making CPU time of the source's threads
 * @param waiting time for which the driver waited on the source
 * @param machine CPU time of all programs on the controller's machine
 */
@Internal
public record Effort(
    long wall, long process, long driver, long loop, long making, long waiting, long machine) {
  /** Call it on the driver's thread. */
  public static Effort now(Executor loop, long makingNanos, long waitingNanos) {
    return soon(loop, makingNanos, waitingNanos).join();
  }

  /** The same without waiting for the loop. */
  public static CompletableFuture<Effort> soon(Executor loop, long makingNanos, long waitingNanos) {
    long wall = System.nanoTime();
    long process = Machines.cpuNanos();
    long driver = Machines.threadCpuNanos();
    long machine = Machines.machineCpuNanos();
    return CompletableFuture.supplyAsync(
        () ->
            new Effort(
                wall,
                process,
                driver,
                Machines.threadCpuNanos(),
                makingNanos,
                waitingNanos,
                machine),
        loop);
  }

  public Effort since(Effort start) {
    return new Effort(
        wall - start.wall,
        process - start.process,
        driver - start.driver,
        loop - start.loop,
        making - start.making,
        waiting - start.waiting,
        machine - start.machine);
  }

  /** A time as a part of the wall time. For CPU time, that is a number of cores. */
  double part(long nanos) {
    return (double) nanos / wall;
  }

  /** The CPU time of the threads that are the controller's even when agents share its JVM. */
  long ownThreads() {
    return driver + loop + making;
  }
}
