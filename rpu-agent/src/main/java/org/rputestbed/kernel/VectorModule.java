package org.rputestbed.kernel;

/**
 * The module of the Vector API. A JVM that is started with it prints a warning that no option
 * silences, so the controller's launcher lets it be loaded later instead, in the way that the JDK
 * loads its own modules on demand. The compiled code is the same.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  /** Whether this JVM was started with the module, or has now loaded it. */
  static final boolean PRESENT = ModuleLayer.boot().findModule(NAME).isPresent() || load();

  private VectorModule() {}

  private static boolean load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
