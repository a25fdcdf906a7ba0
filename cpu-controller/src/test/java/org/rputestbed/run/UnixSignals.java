package org.rputestbed.run;

import static org.assertj.core.api.Assertions.assertThat;

/** Sends the signals that Java has no method for. */
public final class UnixSignals {
  private UnixSignals() {}

  /** A negative id names a process group. */
  public static void send(String signal, long id) throws Exception {
    assertThat(new ProcessBuilder("bash", "-c", "kill -" + signal + " -- " + id).start().waitFor())
        .isZero();
  }
}
