package org.rputestbed.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;
import org.rputestbed.input.BadInputException;
import org.rputestbed.planes.Quantizer;

/** Which kernel a process uses. The choice is made once, at start-up. */
public enum KernelChoice {
  /** SIMD where it is fast, plain elsewhere. */
  AUTO,
  SIMD,
  PLAIN;

  /** The kernel; its description gives the reason when that is the plain one. */
  public Kernel load() {
    if (this == PLAIN) {
      return new PlainKernel("asked for");
    }
    String obstacle = obstacle();
    if (obstacle == null) {
      try {
        return Simd.load(Kernel.class, "org.rputestbed.kernel.SimdKernel");
      } catch (ReflectiveOperationException | LinkageError e) {
        obstacle = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      }
    }
    if (this == SIMD) {
      throw new BadInputException(
          "--kernel simd cannot run here: " + obstacle + "; use --kernel auto");
    }
    return new PlainKernel(String.valueOf(obstacle));
  }

  /** The quantizer that suits a kernel. */
  @Internal
  public static Quantizer quantizerBeside(Kernel kernel) {
    return Simd.beside(
        kernel, Quantizer.class, "org.rputestbed.kernel.SimdQuantizer", () -> Quantizer.PLAIN);
  }

  /** Whether this JVM has what this choice would get in an agent's own process. */
  @Internal
  public boolean isAtItsBestHere() {
    return this == PLAIN || obstacle() == null;
  }

  /** Without these, the Vector API falls back on code that is far slower than the plain kernel. */
  private static @Nullable String obstacle() {
    if (!VectorModule.PRESENT) {
      return "the JVM was started without jdk.incubator.vector";
    }
    String architecture = System.getProperty("os.arch");
    if (!Set.of("amd64", "x86_64", "aarch64").contains(architecture)) {
      return "the JVM has no SIMD for " + architecture;
    }
    HotSpotDiagnosticMXBean hotSpot =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    if (hotSpot == null) {
      return "the JVM is not HotSpot";
    }
    UnaryOperator<String> flag = name -> hotSpot.getVMOption(name).getValue();
    try {
      if (flag.apply("UseCompiler").equals("false")
          || (flag.apply("TieredCompilation").equals("true")
              && !flag.apply("TieredStopAtLevel").equals("4"))) {
        return "the C2 compiler is off";
      }
      return flag.apply("UseFMA").equals("true") ? null : "the CPU has no fused multiply-add";
    } catch (IllegalArgumentException e) {
      return "the JVM has no C2 compiler";
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
