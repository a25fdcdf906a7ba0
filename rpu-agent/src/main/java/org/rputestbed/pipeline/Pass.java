package org.rputestbed.pipeline;

import java.util.ArrayList;
import java.util.List;
import org.rputestbed.receiver.Receiver;

/** One trip of a batch over the links. A run's passes are numbered from 0. */
record Pass(int cycle, boolean down) {
  /** Down and up in each cycle; a receiver that starts at the leaves skips the first way down. */
  static List<Pass> of(Receiver.Flow flow, int cycles) {
    List<Pass> passes = new ArrayList<>();
    for (int cycle = 1; cycle <= cycles; cycle++) {
      if (cycle > 1 || flow == Receiver.Flow.DOWN_AND_UP) {
        passes.add(new Pass(cycle, true));
      }
      passes.add(new Pass(cycle, false));
    }
    return List.copyOf(passes);
  }
}
