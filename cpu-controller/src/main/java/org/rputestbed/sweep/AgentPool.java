package org.rputestbed.sweep;

import org.jspecify.annotations.Nullable;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LocalLab;

/** Keeps local agents alive from run to run, so that they stay warm. */
final class AgentPool implements AutoCloseable {

  private @Nullable Agents current;
  private @Nullable LocalLab local;

  /** The running lab for these agents. */
  Lab labFor(Agents agents) {
    if (current == null || !current.sameProcessesAs(agents)) {
      close();
      KernelChoice kernel = agents.localKernel();
      if (kernel != null) {
        int count = agents.lab().boards().size();
        local =
            agents.separateProcesses()
                ? LocalLab.startSeparately(count, kernel)
                : LocalLab.start(count, kernel);
      }
      current = agents;
    }
    return local == null ? agents.lab() : local.lab().withShape(agents.lab().shape());
  }

  @Override
  public void close() {
    if (local != null) {
      local.close();
    }
    local = null;
    current = null;
  }
}
