package org.rputestbed.cli;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rputestbed.deploy.AgentPackage;
import org.rputestbed.deploy.BoardOutcome;
import org.rputestbed.deploy.Deployment;
import org.rputestbed.deploy.Inventory;
import org.rputestbed.deploy.Login;
import org.rputestbed.host.Home;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LabFile;
import org.rputestbed.text.Columns;
import org.rputestbed.text.TextFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Installs, upgrades or removes the agents of a lab. */
@Command(
    name = "deploy",
    description = {
      "Installs or upgrades the agent on every board, or removes it.",
      "Needs Ansible here, and SSH access with sudo to the boards."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  cpu-controller deploy --lab lab.yaml",
      "  cpu-controller deploy --lab lab.yaml --accept-new-host-keys -K",
      "  cpu-controller deploy --lab lab.yaml --remove"
    })
final class DeployCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--lab", paramLabel = "FILE", description = "The lab file. Default: lab.yaml.")
  Path labFile = Path.of("lab.yaml");

  @Option(
      names = "--remove",
      description = "Take the agent, its settings and the key off the boards.")
  boolean remove;

  @Option(
      names = "--package",
      paramLabel = "FILE",
      description = "The .deb to install. Default: this controller's own.")
  @Nullable Path packageFile;

  @Option(
      names = {"-K", "--ask-sudo-password"},
      description = "Ask for the boards' sudo password.")
  boolean askPassword;

  @Option(
      names = "--sudo-password-file",
      paramLabel = "FILE",
      description = "Read it from the first line of FILE.")
  @Nullable Path passwordFile;

  @Option(
      names = "--accept-new-host-keys",
      description = "Trust boards that ssh has not seen before. A changed key is still refused.")
  boolean acceptNewHostKeys;

  @Option(
      names = "--ssh-config",
      paramLabel = "FILE",
      description = "Use FILE in place of ~/.ssh/config.")
  @Nullable Path sshConfig;

  @Option(
      names = "--print-inventory",
      description = "Print the Ansible inventory and touch no board.")
  boolean printInventory;

  @Override
  public Integer call() throws InterruptedException {
    try {
      return deploy();
    } catch (IOException e) {
      return Main.complain(spec.commandLine(), "cannot deploy: " + e, Main.FAILED);
    }
  }

  private int deploy() throws IOException, InterruptedException {
    if (remove && packageFile != null) {
      throw new BadInputException("--remove installs nothing; leave out --package");
    }
    Lab lab = LabFile.read(labFile);
    Home home = Home.current();
    if (printInventory) {
      spec.commandLine().getOut().println(new Inventory(lab).yaml(agentPackage(home)).strip());
      return 0;
    }
    Login login = new Login(sshConfig, acceptNewHostKeys, sudoPassword());
    Deployment deployment = new Deployment(home, lab, login, this::progress);
    return print(remove ? deployment.remove() : deployment.install(agentPackage(home)));
  }

  private Path agentPackage(Home home) throws IOException, InterruptedException {
    return packageFile != null ? packageFile : AgentPackage.of(home, this::progress);
  }

  private @Nullable String sudoPassword() {
    if (askPassword && passwordFile != null) {
      throw new BadInputException(
          "--ask-sudo-password and --sudo-password-file both give the password; keep one");
    }
    String password;
    if (passwordFile != null) {
      password = firstLine(passwordFile);
    } else if (askPassword) {
      password = ask();
    } else {
      return null;
    }
    if (password.isBlank()) {
      throw new BadInputException("the sudo password is empty; give one, or leave out the option");
    }
    return password;
  }

  private static String firstLine(Path file) {
    try (BufferedReader reader = TextFile.open(file)) {
      return Objects.requireNonNullElse(reader.readLine(), "");
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }

  @SuppressWarnings("SystemConsoleNull") // On Java 17 it is null without a terminal.
  private static String ask() {
    Console console = System.console();
    if (console == null) {
      throw new BadInputException(
          "there is no terminal to ask for the password on; use --sudo-password-file");
    }
    char[] typed = console.readPassword("sudo password on the boards: ");
    return typed == null ? "" : new String(typed);
  }

  private void progress(String line) {
    spec.commandLine().getErr().println(line);
  }

  private int print(List<BoardOutcome> outcomes) {
    Columns table = Columns.ofText("Board", "Result", "");
    List<String> failed = new ArrayList<>();
    for (BoardOutcome outcome : outcomes) {
      String name = outcome.board().name();
      if (outcome.failure() != null) {
        table.add(name, "failed", outcome.failure());
        failed.add(name);
      } else if (remove) {
        table.add(name, outcome.changed() ? "removed" : "unchanged", "");
      } else {
        table.add(
            name,
            outcome.changed() ? "deployed" : "unchanged",
            "answers at " + outcome.board().address());
      }
    }
    spec.commandLine().getOut().println(table);
    if (!failed.isEmpty()) {
      return Main.complain(
          spec.commandLine(),
          "deploy failed on %d of %d: %s"
              .formatted(failed.size(), outcomes.size(), String.join(", ", failed)),
          Main.FAILED);
    }
    if (!remove) {
      progress("Next: cpu-controller run --lab " + labFile);
    }
    return 0;
  }
}
