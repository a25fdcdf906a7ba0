package org.rputestbed.benchmark;

import static org.rputestbed.benchmark.Inputs.ANTENNAS;
import static org.rputestbed.benchmark.Inputs.USERS;
import static org.rputestbed.benchmark.Inputs.VECTORS;

import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.rputestbed.kernel.Kernel;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.kernel.Weights;
import org.rputestbed.planes.Planes;

/** All 128 antennas on one core. An operation is one vector. */
@State(Scope.Thread)
@OperationsPerInvocation(VECTORS)
public class KernelBenchmark {
  private final Kernel simd = KernelChoice.SIMD.load();
  private final Kernel plain = KernelChoice.PLAIN.load();
  private final Planes channel = Inputs.noise(ANTENNAS, USERS);
  private final float[] gains = Inputs.gains(channel);
  private final Weights weights = Weights.adjointOf(channel, 1);
  private final Planes samples = Inputs.noise(ANTENNAS, VECTORS);
  private final Planes estimate = new Planes(USERS, VECTORS);
  private final Planes samplesByVector = Inputs.noise(VECTORS, ANTENNAS);
  private final Planes estimateByVector = new Planes(VECTORS, USERS);
  private final List<Share> shares =
      IntStream.range(0, Inputs.SHARES)
          .mapToObj(index -> new Share(simd, index, estimate, VECTORS))
          .toList();

  /** The peer: the paper's recursion as one would first write it, a vector at a time. */
  @Benchmark
  public Planes loop() {
    estimateByVector.clear();
    for (int vector = 0; vector < VECTORS; vector++) {
      float[] xRe = estimateByVector.re(vector);
      float[] xIm = estimateByVector.im(vector);
      for (int m = 0; m < ANTENNAS; m++) {
        float[] hRe = channel.re(m);
        float[] hIm = channel.im(m);
        float re = samplesByVector.re(vector)[m];
        float im = samplesByVector.im(vector)[m];
        for (int k = 0; k < xRe.length; k++) {
          re -= hRe[k] * xRe[k] - hIm[k] * xIm[k];
          im -= hRe[k] * xIm[k] + hIm[k] * xRe[k];
        }
        re *= gains[m];
        im *= gains[m];
        for (int k = 0; k < xRe.length; k++) {
          xRe[k] += hRe[k] * re + hIm[k] * im;
          xIm[k] += hRe[k] * im - hIm[k] * re;
        }
      }
    }
    return estimateByVector;
  }

  @Benchmark
  public Planes prepared() {
    simd.multiply(weights, samples, estimate);
    return estimate;
  }

  @Benchmark
  public Planes preparedPlain() {
    plain.multiply(weights, samples, estimate);
    return estimate;
  }

  @Benchmark
  public Planes fourShares() {
    shares.forEach(Share::prepareAndApply);
    return estimate;
  }
}
