package org.rputestbed.kernel;

import java.lang.reflect.Constructor;
import java.util.function.Supplier;
import org.rputestbed.api.Internal;

/** Loads the classes that use the Vector API by name, since a JVM without it cannot link them. */
@Internal
public final class Simd {
  private Simd() {}

  /** The form of some loops that suits a kernel: where that found SIMD fast, it is fast here. */
  public static <T> T beside(Kernel kernel, Class<T> type, String simdClass, Supplier<T> plain) {
    if (!kernel.description().startsWith("simd")) {
      return plain.get();
    }
    try {
      return load(type, simdClass);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the SIMD kernel is there, and " + simdClass + " is not", e);
    }
  }

  static <T> T load(Class<T> type, String simdClass) throws ReflectiveOperationException {
    Constructor<? extends T> constructor =
        Class.forName(simdClass).asSubclass(type).getDeclaredConstructor();
    constructor.setAccessible(true);
    return constructor.newInstance();
  }
}
