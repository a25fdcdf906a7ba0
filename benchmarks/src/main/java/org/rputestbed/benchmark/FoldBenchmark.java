package org.rputestbed.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.planes.Planes;
import org.rputestbed.wire.Limits;

/** Where folding pays: one agent's block, both ways. An operation is one block. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls prepare first.
public class FoldBenchmark {
  @Param({"16", "32", "48", "64", "168"})
  int vectors;

  private Share folded;
  private Share swept;

  @Setup
  public void prepare() {
    Kernel kernel = KernelChoice.SIMD.load();
    folded = new Share(kernel, 1, new Planes(Inputs.USERS, vectors), Limits.MAX_BLOCK_LENGTH);
    swept = new Share(kernel, 1, new Planes(Inputs.USERS, vectors), 1);
  }

  @Benchmark
  public Planes folded() {
    return folded.prepareAndApply();
  }

  @Benchmark
  public Planes swept() {
    return swept.prepareAndApply();
  }
}
