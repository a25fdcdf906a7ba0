package org.rputestbed.system;

import org.junit.jupiter.api.Assumptions;
import org.rputestbed.host.Programs;

/** What a test needs from the machine. Without it the test is skipped aloud, and in CI it fails. */
final class Needs {
  private Needs() {}

  static void require(String test, boolean present, String what) {
    if (present) {
      return;
    }
    if (Boolean.getBoolean("rpu.ci")) {
      throw new AssertionError(test + " needs " + what);
    }
    System.out.println("Skipped " + test + ": it needs " + what + ". .ci/run runs it.");
    Assumptions.abort("needs " + what);
  }

  static void program(String test, String name) {
    require(test, Programs.find(name).isPresent(), name + " on the path");
  }

  static String property(String test, String name, String what) {
    String value = System.getProperty(name, "");
    require(test, !value.isEmpty(), what + " (-D" + name + ")");
    return value;
  }

  static String boardImage(String test) {
    return property(test, "rpu.board.image", "Docker and the image of .ci/board-image");
  }
}
