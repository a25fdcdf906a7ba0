package org.rputestbed.deploy;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.Shape;
import org.rputestbed.text.YamlText;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.Limits;

/**
 * A lab file that is yet to be written.
 *
 * @param addresses the boards, in antenna order
 * @param sshUser null leaves the login name to ~/.ssh/config
 */
public record NewLab(List<Endpoint> addresses, Shape shape, @Nullable String sshUser) {
  private static final String KEY_NAME = "lab.key";

  /** Refuses a lab that could not be read back or run. */
  public NewLab {
    addresses = List.copyOf(addresses);
    BadInputException.requireRange("the number of boards", addresses.size(), 1, Limits.MAX_AGENTS);
    Set<String> seen = new HashSet<>();
    for (Endpoint address : addresses) {
      // The next port up serves the metrics.
      BadInputException.requireRange("the port of " + address.host(), address.port(), 1, 65_534);
      if (!seen.add(address.toString().toLowerCase(Locale.ROOT))) {
        throw new BadInputException(address + " is given twice; name each board once");
      }
    }
    if (sshUser != null && !Lab.isLoginName(sshUser)) {
      throw new BadInputException("'" + sshUser + "' is not a login name; give one such as pi");
    }
  }

  /** Reads boards written as {@code [USER@]HOST[:PORT]}, apart or joined by commas. */
  public static NewLab of(List<String> boards, Shape shape, @Nullable String sshUser) {
    List<Endpoint> addresses = new ArrayList<>();
    String user = sshUser;
    for (String board : String.join(",", boards).split(",", -1)) {
      int at = board.lastIndexOf('@');
      if (at >= 0) {
        String own = board.substring(0, at).strip();
        if (user != null && !user.equals(own)) {
          throw new BadInputException(
              "both %s and %s are given as the login; a lab has one, so leave them out and set User for each board in ~/.ssh/config"
                  .formatted(user, own));
        }
        user = own;
      }
      if (!board.isBlank()) {
        addresses.add(Endpoint.parse(board.substring(at + 1), Endpoint.AGENT_PORT));
      }
    }
    return new NewLab(addresses, shape, user);
  }

  /**
   * Writes the lab file and, unless there is one, a key beside it.
   *
   * @param replace whether a different lab file may be replaced; a key never is
   */
  public KeyFile write(Path labFile, boolean replace) {
    Path keyFile = labFile.resolveSibling(KEY_NAME);
    if (Files.isDirectory(labFile) || keyFile.toString().equalsIgnoreCase(labFile.toString())) {
      throw new BadInputException(
          labFile + " cannot be the lab file; give a name such as lab.yaml");
    }
    byte[] text = text().getBytes(StandardCharsets.UTF_8);
    try {
      if (!replace && Files.exists(labFile) && !Arrays.equals(Files.readAllBytes(labFile), text)) {
        throw new BadInputException(
            labFile + " exists and differs; edit it, choose another with --lab, or add --force");
      }
      Files.createDirectories(requireNonNull(labFile.toAbsolutePath().getParent()));
      KeyFile key = KeyFile.provide(keyFile);
      Files.write(labFile, text);
      return key;
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write " + labFile + " (" + e + "); choose another place with --lab", e);
    }
  }

  private String text() {
    StringBuilder text = new StringBuilder();
    text.append("key-file: " + KEY_NAME + "\n");
    text.append("topology: " + shape + "\n");
    text.append(
        sshUser == null ? "# ssh-user: pi\n" : "ssh-user: " + YamlText.quote(sshUser) + "\n");
    text.append("# In antenna order; the first is the root.\n");
    text.append("agents:\n");
    for (int i = 0; i < addresses.size(); i++) {
      text.append("  - name: " + Board.usualName(i) + "\n");
      text.append("    address: " + YamlText.quote(addresses.get(i)) + "\n");
    }
    return text.toString();
  }
}
