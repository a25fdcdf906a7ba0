package org.rputestbed.wire;

import org.rputestbed.api.Internal;

/** The permission that macOS wants before a program may reach the boards. */
@Internal
public final class LocalNetwork {
  public static final boolean IS_MAC = System.getProperty("os.name", "").startsWith("Mac");

  private LocalNetwork() {}

  /** What to add to a failure's message, if the lack of that permission could be its cause. */
  public static String hint(String message, boolean onMac) {
    return onMac && message.contains("No route to host")
        ? " (on a Mac, allow your terminal in System Settings > Privacy & Security > Local Network)"
        : "";
  }
}
