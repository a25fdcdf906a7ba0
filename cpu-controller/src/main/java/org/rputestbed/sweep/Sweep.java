package org.rputestbed.sweep;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rputestbed.folder.Point;
import org.rputestbed.folder.ResultFolder;
import org.rputestbed.folder.Study;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LabException;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunSettings;
import org.rputestbed.run.Run;
import org.rputestbed.run.RunListener;
import org.rputestbed.signal.Source;

/** Runs steps in turn, and stores each result as it ends. What a folder already has is skipped. */
public final class Sweep {
  /** Follows a sweep, on the thread that executes it. */
  public interface Listener {
    /** A step begins; {@code done} of {@code total} are in the folder. */
    default void starting(Step step, int done, int total) {}

    default void stored(Point point) {}
  }

  private final List<Step> steps;
  private volatile boolean stopping;
  private volatile @Nullable Run running;

  public Sweep(List<Step> steps) {
    this.steps = List.copyOf(steps);
  }

  /**
   * Works until all is done, a run fails, or {@link #stop} is called.
   *
   * @return what ended the run that failed, if one did
   */
  public Optional<String> execute(
      ResultFolder folder, Listener listener, RunListener... ofEachRun) {
    List<Step> left = steps.stream().filter(step -> !isDone(step, folder.study())).toList();
    try (AgentPool pool = new AgentPool()) {
      for (int i = 0; i < left.size() && !stopping; i++) {
        Step step = left.get(i);
        listener.starting(step, steps.size() - left.size() + i, steps.size());
        RunResult result;
        try {
          result = run(step, pool, ofEachRun);
        } catch (BadInputException | LabException e) {
          if (stopping) {
            // Ctrl-C also reaches local agents that are still starting.
            break;
          }
          if (i == 0) {
            throw e;
          }
          // The same input has worked, so it is the lab that has changed.
          return Optional.of(String.valueOf(e.getMessage()));
        }
        Point point = new Point(step.place().at(), step.place().repeat(), result);
        folder.add(point);
        listener.stored(point);
        if (result.status() == RunResult.Outcome.FAILED) {
          return Optional.of(String.valueOf(result.failure()));
        }
      }
    }
    return Optional.empty();
  }

  /** Ends the present run with what it has, and starts no other. Any thread may call. */
  public void stop() {
    stopping = true;
    Run run = running;
    if (run != null) {
      run.stop();
    }
  }

  private static boolean isDone(Step step, Study study) {
    return study.points().stream()
        .anyMatch(point -> point.finished() && point.is(step.place().at(), step.place().repeat()));
  }

  private RunResult run(Step step, AgentPool pool, RunListener... listeners) {
    Lab lab = pool.labFor(step.agents());
    RunSettings settings =
        step.shortenWarmup() ? pool.withShortWarmup(step.settings()) : step.settings();
    try (Source source = step.signals().get()) {
      Run run = new Run(lab, settings, source);
      running = run;
      if (stopping) {
        run.stop();
      }
      return run.execute(listeners);
    }
  }
}
