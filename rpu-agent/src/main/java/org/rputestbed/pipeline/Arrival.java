package org.rputestbed.pipeline;

import org.rputestbed.planes.Planes;

/** A decoded estimate from a neighbour. Its note is empty after a block's first batch. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Arrival(int cycle, double[] note, Planes values) {}
