package org.rputestbed.deploy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Board;
import org.rputestbed.result.Json;

/** Follows the lines of deploy/ansible/callback_plugins/rpu_events.py. */
final class PlayLog {
  private final Map<String, Board> hosts;
  private final @Nullable String sshUser;
  private final Consumer<String> progress;
  private final Set<Board> changed = new HashSet<>();
  private final Set<Board> finished = new HashSet<>();
  private final Map<Board, String> failures = new HashMap<>();

  PlayLog(Map<String, Board> hosts, @Nullable String sshUser, Consumer<String> progress) {
    this.hosts = hosts;
    this.sshUser = sshUser;
    this.progress = progress;
  }

  void accept(String line) {
    JsonNode event = parse(line);
    Board board = hosts.get(event.path("host").asText());
    if (board == null) {
      // Ansible's own warnings and errors.
      if (!line.isBlank()) {
        progress.accept(line);
      }
      return;
    }
    String task = event.path("task").asText();
    switch (event.path("event").asText()) {
      case "finished" -> finished.add(board);
      case "changed" -> {
        changed.add(board);
        progress.accept(board.name() + ": " + task);
      }
      default -> {
        String message = event.path("message").asText();
        String failure = Diagnosis.explain(task, message, board.address().host(), sshUser);
        failures.put(board, failure);
        boolean locked = failure.equals(Diagnosis.NEEDS_PASSWORD);
        progress.accept(board.name() + (locked ? ": sudo needs a password" : ": failed"));
      }
    }
  }

  /** A board counts as done only if Ansible said so. */
  List<BoardOutcome> outcomes(int exitCode) {
    String unfinished = "Ansible ended early, with exit code " + exitCode;
    return hosts.values().stream()
        .map(
            board ->
                new BoardOutcome(
                    board,
                    changed.contains(board),
                    failures.getOrDefault(board, finished.contains(board) ? null : unfinished)))
        .toList();
  }

  private static JsonNode parse(String line) {
    try {
      return Json.MAPPER.readTree(line);
    } catch (JsonProcessingException notAnEvent) {
      return Json.MAPPER.missingNode();
    }
  }
}
