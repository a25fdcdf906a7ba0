package org.rputestbed.receiver;

import java.util.List;
import org.rputestbed.planes.Planes;

/** Some vectors of a block at one agent. Every matrix has a column for each vector. */
public interface Batch {
  /** This agent's samples. They last through the cycles, and a receiver may change them. */
  Planes samples();

  /**
   * What this agent sends on, to be changed in place. Going down, it is the parent's x. Going up,
   * it is as the way down left it, or zeros if there is no way down.
   */
  Planes estimate();

  /**
   * Where the {@link Exchange} gives this step other rows than the step before, the estimate starts
   * as zeros, and this is what that step left. Otherwise it is the estimate itself.
   */
  default Planes previous() {
    return estimate();
  }

  /** Going up: what the children sent. */
  List<Planes> answers();

  /**
   * Zeros at first, kept through the cycles; a row for each user unless {@link Exchange#memory}
   * says otherwise. It never leaves the agent.
   */
  Planes memory();

  /** Working space with unset values, good until the step returns. */
  Planes scratch(int rows);

  /** Adds every answer to the estimate. */
  default void addAnswers() {
    for (Planes answer : answers()) {
      estimate().add(1, answer);
    }
  }

  /** Replaces the estimate with the weighted sum of the answers. A leaf keeps its own. */
  default void pool(List<Double> weights) {
    List<Planes> answers = answers();
    if (answers.size() == 1) {
      estimate().setRows(0, answers.get(0));
    } else if (!answers.isEmpty()) {
      estimate().clear();
      for (int i = 0; i < answers.size(); i++) {
        estimate().add(weights.get(i).floatValue(), answers.get(i));
      }
    }
  }
}
