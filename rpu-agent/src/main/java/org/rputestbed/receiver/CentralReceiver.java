package org.rputestbed.receiver;

import org.rputestbed.kernel.Weights;

/** A receiver whose last step is the controller's: the root's answer reaches it unfinished. */
public interface CentralReceiver extends Receiver {
  /** Once a block: from the root's note, the matrix that turns its answers into estimates. */
  Weights solve(Scenario scenario, double[] note);
}
