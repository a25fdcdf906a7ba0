package org.rputestbed.sweep;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LocalLab;
import org.rputestbed.result.RunSettings;

/** Keeps local agents alive from run to run, and knows how warm their compilers are. */
final class AgentPool implements AutoCloseable {
  private static final double NEW_RECEIVER_SECONDS = 1;
  private static final double WARM_SECONDS = 0.25;

  private final Set<String> warmReceivers = new HashSet<>();
  private @Nullable Agents current;
  private @Nullable LocalLab local;

  /** The running lab for these agents. */
  Lab labFor(Agents agents) {
    if (current == null || !current.sameProcessesAs(agents)) {
      close();
      KernelChoice kernel = agents.localKernel();
      local = kernel == null ? null : LocalLab.start(agents.lab().boards().size(), kernel);
      current = agents;
    }
    return local == null ? agents.lab() : local.lab().withShape(agents.lab().shape());
  }

  /** The settings with no more warm-up than the agents of the last {@link #labFor} need. */
  RunSettings withShortWarmup(RunSettings settings) {
    boolean cold = warmReceivers.isEmpty();
    double needed = warmReceivers.add(settings.receiver()) ? NEW_RECEIVER_SECONDS : WARM_SECONDS;
    return cold
        ? settings
        : settings.toBuilder().warmupSeconds(Math.min(needed, settings.warmupSeconds())).build();
  }

  @Override
  public void close() {
    if (local != null) {
      local.close();
    }
    local = null;
    current = null;
    warmReceivers.clear();
  }
}
