package org.rputestbed.run;

import org.rputestbed.wire.Tally;
import org.rputestbed.wire.v1.Status;

/**
 * What is known of one agent in one rig.
 *
 * @param status its latest report
 * @param control the controller's end of its control connection, which carries the injection
 * @param results the controller's end of its estimate link, if it is a root
 */
record AgentCounts(Status status, Tally control, Tally results) {

  Status.Counters counters() {
    return status.getCounters();
  }

  /** What it sent to its peer of that index. */
  Status.Sent sent(int peer) {
    return peer < counters().getSentCount()
        ? counters().getSent(peer)
        : Status.Sent.getDefaultInstance();
  }

  /** Heartbeats, status and combining vectors, both ways. */
  long controlBytes() {
    return control.wireBytes()
        - control.batchBytes()
        + control.receivedBytes()
        + results.wireBytes();
  }
}
