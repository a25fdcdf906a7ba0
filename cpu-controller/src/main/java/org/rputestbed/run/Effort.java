package org.rputestbed.run;

import org.rputestbed.board.Machines;

/**
 * What the controller has spent, in nanoseconds: a reading, or the difference of two.
 *
 * @param driver CPU time of the thread that injects and books
 * @param making CPU time of the source's threads
 * @param waiting time for which the driver waited on the source
 * @param machine CPU time of all programs on the controller's machine
 */
record Effort(long wall, long process, long driver, long making, long waiting, long machine) {

  /** Call it on the driver's thread. */
  static Effort now(Supply supply) {
    return new Effort(
        System.nanoTime(),
        Machines.cpuNanos(),
        Machines.threadCpuNanos(),
        supply.makingNanos(),
        supply.waitingNanos(),
        Machines.machineCpuNanos());
  }

  Effort since(Effort start) {
    return new Effort(
        wall - start.wall,
        process - start.process,
        driver - start.driver,
        making - start.making,
        waiting - start.waiting,
        machine - start.machine);
  }

  /** A time as a part of the wall time. For CPU time, that is a number of cores. */
  double part(long nanos) {
    return (double) nanos / wall;
  }
}
