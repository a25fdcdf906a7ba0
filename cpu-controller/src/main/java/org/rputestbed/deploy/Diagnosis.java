package org.rputestbed.deploy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.text.Words;

/** Turns what ssh, sudo and apt say into one line with a mend. */
final class Diagnosis {
  private record Known(String sign, String advice) {}

  /** The first whose sign appears is taken. */
  private static final List<Known> KNOWN =
      List.of(
          new Known(
              "REMOTE HOST IDENTIFICATION HAS CHANGED",
              "its SSH host key has changed; if you reinstalled the board, forget the old key with"
                  + " `ssh-keygen -R <host>`"),
          new Known(
              "Host key verification failed",
              "its SSH host key is not known; log in once with `ssh <login>`, or add"
                  + " --accept-new-host-keys"),
          new Known(
              "Permission denied (",
              "SSH refused the login; check ssh-user in the lab file, and set up a key with"
                  + " `ssh-copy-id <login>` (ssh-add, if it has a passphrase)"),
          new Known(
              "Could not resolve hostname", "the name <host> is not known; check the lab file"),
          new Known("Connection refused", "nothing listens for SSH; enable SSH on the board"),
          new Known("No route to host", "SSH cannot reach it; check its power and cable"),
          new Known("Connection timed out", "SSH gets no answer; check its power and cable"),
          new Known("Missing sudo password", "sudo needs a password; add --ask-sudo-password"),
          new Known("Incorrect sudo password", "sudo refused the password; check it"));

  private Diagnosis() {}

  static String explain(String task, String message, String host, @Nullable String user) {
    for (Known known : KNOWN) {
      if (task.equals("Log in") && message.contains(known.sign())) {
        return known
            .advice()
            .replace("<login>", user == null ? host : user + "@" + host)
            .replace("<host>", host);
      }
    }
    // apt marks its errors; of anything else the last line says most.
    List<String> lines = message.lines().map(String::strip).filter(l -> !l.isEmpty()).toList();
    String cause =
        lines.stream()
            .filter(line -> line.startsWith("E: "))
            .findFirst()
            .orElse(lines.isEmpty() ? "no reason given" : lines.get(lines.size() - 1));
    return "at \"" + task + "\": " + Words.oneLine(cause);
  }
}
