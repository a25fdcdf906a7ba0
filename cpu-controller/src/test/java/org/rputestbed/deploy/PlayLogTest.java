package org.rputestbed.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.lab.Board;
import org.rputestbed.wire.Endpoint;

class PlayLogTest {
  private final List<String> progress = new ArrayList<>();
  private final Board board = Board.at("rpu-1", new Endpoint("pi1.local", 7400));
  private final PlayLog log = new PlayLog(Map.of("rpu-1", board), "pi", progress::add);

  @Test
  void aBoardIsNotDoneIfAnsibleEndedBeforeSayingSo() {
    log.accept("ERROR! the playbook could not be read");
    assertThat(log.outcomes(4))
        .containsExactly(new BoardOutcome(board, false, "Ansible ended early, with exit code 4"));
    assertThat(progress).containsExactly("ERROR! the playbook could not be read");
  }

  @Test
  void aLinkLocalAddressIsToldToGiveItsZone() {
    String message = "ssh: connect to host fe80::1 port 22: Invalid argument";
    assertThat(Diagnosis.explain("Log in", message, "fe80::1", null)).contains("[fe80::1%eth0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Log in|pi@pi1.local: Permission denied (publickey).|`ssh-copy-id pi@pi1.local`",
        "Log in|REMOTE HOST IDENTIFICATION HAS CHANGED!\\n"
            + "Host key verification failed.|`ssh-keygen -R pi1.local`",
        "Check the board|sudo-rs: interactive authentication is required|sudo needs a password",
        "Check the board|Task failed: Timeout (12s) waiting for privilege escalation"
            + " prompt:|sudo-rs",
        "Check the board|Timed out waiting for become success or become password prompt.|sudo-rs",
        "Fetch|W: slow\\n"
            + "E: mirror: Connection refused\\n"
            + "bye|at \"Fetch\": E: mirror: Connection refused"
      })
  void aFailureIsOneLineThatSaysWhatToDo(String task, String message, String expected) {
    log.accept(
        "{\"event\": \"failed\", \"host\": \"rpu-1\", \"task\": \"%s\", \"message\": \"%s\"}"
            .formatted(task, message));
    assertThat(log.outcomes(2).get(0).failure()).hasLineCount(1).contains(expected);
  }
}
