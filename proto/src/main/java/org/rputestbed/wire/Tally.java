package org.rputestbed.wire;

/**
 * What crossed one connection since it opened or was last reset. Sent bytes are counted when the
 * socket has taken them.
 *
 * @param wireBytes every byte sent
 * @param batchBytes the part of them in frames that concern a batch
 * @param payloadBytes the part of those that is numbers
 * @param roundTripNanos the mean over heartbeats, which queue behind the data; 0 if none came back
 */
public record Tally(
    long wireBytes, long batchBytes, long payloadBytes, long receivedBytes, long roundTripNanos) {}
