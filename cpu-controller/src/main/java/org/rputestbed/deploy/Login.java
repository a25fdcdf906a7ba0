package org.rputestbed.deploy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rputestbed.input.BadInputException;

/**
 * How to get root on the boards, beyond what ~/.ssh/config says.
 *
 * @param sshConfig a file to read in place of ~/.ssh/config
 * @param acceptNewHostKeys whether to trust a board not seen before; a changed key is always
 *     refused
 * @param sudoPassword null if sudo asks for none
 */
public record Login(
    @Nullable Path sshConfig, boolean acceptNewHostKeys, @Nullable String sudoPassword) {

  /** Refuses a configuration file that is not there. */
  public Login {
    if (sshConfig != null && !Files.isRegularFile(sshConfig)) {
      throw new BadInputException(
          "the SSH configuration " + sshConfig + " is not a file; check its name");
    }
  }

  /** Options of ssh, quoted as for a shell. */
  String sshOptions() {
    // Many boards cannot share one terminal for their questions.
    String options = "-o BatchMode=yes";
    if (acceptNewHostKeys) {
      options += " -o StrictHostKeyChecking=accept-new";
    }
    if (sshConfig != null) {
      options += " -F '" + sshConfig.toAbsolutePath().toString().replace("'", "'\"'\"'") + "'";
    }
    return options;
  }

  @Override
  public String toString() {
    return "Login[" + sshOptions() + "]";
  }
}
