package org.rputestbed.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;

/** The {@code cpu-controller} program. */
@Command(
    name = "cpu-controller",
    description = "Runs decentralized massive-MIMO receivers on real agents and measures them.",
    subcommands = {
      HelpCommand.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }
}
