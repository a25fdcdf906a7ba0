package org.rputestbed.lab;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.wire.LabKey;

/**
 * The boards of a lab, in antenna order, and how to reach them.
 *
 * @param shape {@link Shape#TREE} whenever a board names a parent
 * @param sshUser who {@code deploy} logs in as, or null to leave that to ~/.ssh/config
 * @param keyFile where the key was read from, or null if it has no file
 */
public record Lab(
    List<Board> boards, Shape shape, LabKey key, @Nullable Path keyFile, @Nullable String sshUser) {
  /** The name of the far end of the root's link, which no board may take. */
  public static final String CONTROLLER = "controller";

  public Lab {
    boards = List.copyOf(boards);
  }

  /** The same boards in another shape. Their parents and weights apply to a tree only. */
  public Lab withShape(Shape newShape) {
    return new Lab(boards, newShape, key, keyFile, sshUser);
  }

  /** Whether ssh would take this for a user's name and for nothing else, such as an option. */
  public static boolean isLoginName(String text) {
    return text.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.@\\\\-]*");
  }
}
