package org.rputestbed.receiver;

import java.util.function.Consumer;

/** What an agent does to each batch of a block, and the note that it passes on once. */
public final class Step {
  private static final double[] NO_NOTE = {};

  private final double[] note;
  private final Consumer<Batch> action;

  public Step(double[] note, Consumer<Batch> action) {
    this.note = note;
    this.action = action;
  }

  /** A step without a note. */
  public static Step of(Consumer<Batch> action) {
    return new Step(NO_NOTE, action);
  }

  public double[] note() {
    return note;
  }

  public void apply(Batch batch) {
    action.accept(batch);
  }
}
