package org.rputestbed.system;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A test that the plain build has no time for. It is skipped aloud, unless -Drpu.ci=true. */
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(Slow.Condition.class)
public @interface Slow {
  /** Decides, and says so. */
  final class Condition implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      if (Boolean.getBoolean("rpu.ci")) {
        return ConditionEvaluationResult.enabled("CI runs everything");
      }
      System.out.println(
          "Skipped " + context.getDisplayName() + ": it is slow. -Drpu.ci=true runs it.");
      return ConditionEvaluationResult.disabled("slow");
    }
  }
}
