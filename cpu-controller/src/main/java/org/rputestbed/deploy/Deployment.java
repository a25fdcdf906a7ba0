package org.rputestbed.deploy;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rputestbed.api.Internal;
import org.rputestbed.host.Home;
import org.rputestbed.host.Programs;
import org.rputestbed.host.TemporaryFolder;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.survey.BoardReport;
import org.rputestbed.survey.Survey;
import org.rputestbed.wire.LocalNetwork;

/** Installs and removes a lab's agents by running the playbooks in deploy/ansible. */
public final class Deployment {
  private final Home home;
  private final Lab lab;
  private final Login login;
  private final Function<List<Board>, Optional<String>> askPassword;
  private final Consumer<String> progress;
  private final Inventory inventory;
  private final Path ansible;

  /** Checks all that can be checked without a board. {@code progress} gets a line for each step. */
  public Deployment(Home home, Lab lab, Login login, Consumer<String> progress) {
    this(home, lab, login, progress, boards -> Optional.empty());
  }

  /**
   * As above. If the login has no sudo password and some boards turn out to need one, {@code
   * askPassword} is called once with those boards, and they are tried again with its answer.
   */
  public Deployment(
      Home home,
      Lab lab,
      Login login,
      Consumer<String> progress,
      Function<List<Board>, Optional<String>> askPassword) {
    this.askPassword = askPassword;
    this.home = home;
    this.lab = lab;
    this.login = login;
    this.progress = progress;
    this.inventory = new Inventory(lab);
    this.ansible =
        Programs.find("ansible-playbook")
            .orElseThrow(
                () ->
                    new BadInputException(
                        "deploy needs Ansible, and ansible-playbook is not on the path; get it with"
                            + " `sudo apt install ansible-core`, `brew install ansible` or `pipx"
                            + " install ansible-core`"));
  }

  /** Brings each board to this package and the lab's key, then asks its agent to answer. */
  public List<BoardOutcome> install(Path agentPackage) throws IOException, InterruptedException {
    return install(agentPackage, Map.of());
  }

  /**
   * The same, with the jars of compiled receivers by name. Those of other names stay as they are.
   */
  @Internal
  public List<BoardOutcome> install(Path agentPackage, Map<String, Path> receivers)
      throws IOException, InterruptedException {
    Path checked = AgentPackage.checked(agentPackage);
    List<BoardOutcome> outcomes = play("deploy.yml", boards -> boards.yaml(checked, receivers));
    List<Board> installed =
        outcomes.stream()
            .filter(outcome -> outcome.failure() == null)
            .map(BoardOutcome::board)
            .toList();
    Map<Board, String> silent = new HashMap<>();
    for (BoardReport report : Survey.of(new Lab(installed, lab.shape(), lab.key(), null, null))) {
      if (!report.reachable()) {
        silent.put(
            report.board(),
            "the agent runs but does not answer at %s: %s; check firewalls, and RPU_LISTEN in /etc/default/rpu-agent"
                .formatted(report.board().address(), report.failure()));
      }
    }
    return outcomes.stream()
        .map(
            outcome ->
                new BoardOutcome(
                    outcome.board(),
                    outcome.changed(),
                    silent.getOrDefault(outcome.board(), outcome.failure())))
        .toList();
  }

  /** Takes the agent, its settings and the key off each board. */
  public List<BoardOutcome> remove() throws IOException, InterruptedException {
    return play("remove.yml", boards -> boards.yaml(null));
  }

  private List<BoardOutcome> play(String playbook, Function<Inventory, String> yaml)
      throws IOException, InterruptedException {
    Map<Board, BoardOutcome> outcomes = new LinkedHashMap<>();
    play(playbook, yaml, inventory, login).forEach(one -> outcomes.put(one.board(), one));
    List<Board> locked =
        outcomes.values().stream()
            .filter(outcome -> Diagnosis.NEEDS_PASSWORD.equals(outcome.failure()))
            .map(BoardOutcome::board)
            .toList();
    Optional<String> password =
        locked.isEmpty() || login.sudoPassword() != null
            ? Optional.empty()
            : askPassword.apply(locked);
    if (password.isPresent()) {
      play(
              playbook,
              yaml,
              new Inventory(new Lab(locked, lab.shape(), lab.key(), lab.keyFile(), lab.sshUser())),
              new Login(login.sshConfig(), login.acceptNewHostKeys(), password.get()))
          .forEach(one -> outcomes.put(one.board(), one));
    }
    return List.copyOf(outcomes.values());
  }

  private List<BoardOutcome> play(
      String playbook, Function<Inventory, String> yaml, Inventory boards, Login access)
      throws IOException, InterruptedException {
    Path inventoryFile = TemporaryFolder.newFile("rpu-inventory-", ".yml");
    try {
      Files.writeString(inventoryFile, yaml.apply(boards));
      PlayLog log = new PlayLog(boards.hosts(), lab.sshUser(), progress);
      int exitCode =
          Programs.run(
              command(playbook, inventoryFile, access),
              process -> {
                // A pipe keeps the password off the command line and the disk.
                try (Writer in = process.outputWriter(StandardCharsets.UTF_8)) {
                  in.write(Objects.requireNonNullElse(access.sudoPassword(), ""));
                }
                process.inputReader(StandardCharsets.UTF_8).lines().forEach(log::accept);
              });
      return log.outcomes(exitCode);
    } finally {
      Files.delete(inventoryFile);
    }
  }

  private ProcessBuilder command(String playbook, Path inventoryFile, Login access) {
    List<String> words = new ArrayList<>();
    words.add(ansible.toString());
    words.add("--inventory=" + inventoryFile);
    words.add("--ssh-common-args=" + access.sshOptions());
    if (access.sudoPassword() != null) {
      words.add("--become-password-file=-");
    }
    words.add(home.deployFile("ansible/" + playbook).toString());
    ProcessBuilder command = new ProcessBuilder(words).redirectErrorStream(true);
    Map<String, String> environment = command.environment();
    environment.put("ANSIBLE_CONFIG", home.deployFile("ansible/ansible.cfg").toString());
    environment.put("ANSIBLE_STDOUT_CALLBACK", "rpu_events");
    environment.put("PYTHONDONTWRITEBYTECODE", "1");
    // Ansible refuses to start in a locale that is not UTF-8, as under cron.
    environment.put("LC_ALL", LocalNetwork.IS_MAC ? "en_US.UTF-8" : "C.UTF-8");
    return command;
  }
}
