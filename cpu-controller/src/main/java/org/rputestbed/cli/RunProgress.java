package org.rputestbed.cli;

import org.rputestbed.lab.Topology;
import org.rputestbed.plot.Numbers;
import org.rputestbed.result.RunSettings;
import org.rputestbed.run.RunListener;
import org.rputestbed.text.Words;

/** Shows one run on the progress line. */
final class RunProgress implements RunListener {
  private final ProgressLine line;

  RunProgress(ProgressLine line) {
    this.line = line;
  }

  @Override
  public void wired(RunSettings settings, Topology topology) {
    line.show(Double.NaN, "Warming up " + Words.count(topology.size(), "agent"));
  }

  @Override
  public void searching() {
    line.show(Double.NaN, "Searching for the highest rate within the budget");
  }

  @Override
  public void notice(String message) {
    line.println("warning: " + message);
  }

  @Override
  public void progress(Progress progress) {
    String ber =
        progress.bits() == 0
            ? ""
            : ", BER " + Numbers.scientific((double) progress.bitErrors() / progress.bits());
    line.show(
        progress.fraction(),
        Units.whole((double) progress.vectors())
            + " vectors, "
            + Units.whole(progress.vectors() / progress.seconds())
            + "/s"
            + ber);
  }
}
