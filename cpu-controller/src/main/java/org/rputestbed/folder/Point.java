package org.rputestbed.folder;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rputestbed.result.RunResult;

/**
 * One run in a folder.
 *
 * @param at the value of each axis
 * @param repeat from 1
 */
public record Point(Map<String, String> at, int repeat, RunResult result) {
  public Point {
    at = Collections.unmodifiableMap(new LinkedHashMap<>(at));
    requireNonNull(result);
  }

  /** Whether running it again would add nothing. That a receiver diverges is a finding. */
  public boolean finished() {
    return !result.partial() || result.status() == RunResult.Outcome.DIVERGED;
  }

  /** Whether this is the given run of its plan. */
  public boolean is(Map<String, String> otherAt, int otherRepeat) {
    return repeat == otherRepeat && at.equals(otherAt);
  }
}
