package org.rputestbed.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.deploy.NewLab;
import org.rputestbed.lab.Shape;
import org.rputestbed.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a lab file and its key. */
@Command(
    name = "init",
    description = "Writes a lab file for these boards, and a key unless there is one.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  cpu-controller init pi1.local pi2.local pi3.local",
      "  cpu-controller init pi@pi{1..8}.local --topology tree --lab shelf/lab.yaml"
    })
final class InitCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "[USER@]HOST[:PORT]",
      description = "The boards, the root first. PORT is the agent's, 7400 unless given.")
  List<String> boards;

  @Option(
      names = "--lab",
      paramLabel = "FILE",
      description = "The file to write. Default: lab.yaml.")
  Path labFile = Path.of("lab.yaml");

  @Option(
      names = "--topology",
      paramLabel = "SHAPE",
      description = "chain (default), ring, tree or star.")
  Shape shape = Shape.CHAIN;

  @Option(
      names = "--ssh-user",
      paramLabel = "USER",
      description = "Who deploy logs in as. Default: what ssh would choose.")
  @Nullable String sshUser;

  @Option(names = "--force", description = "Replace a lab file that differs. The key is kept.")
  boolean force;

  @Override
  public void run() {
    NewLab lab = NewLab.of(boards, shape, sshUser);
    NewLab.Written written = lab.write(labFile, force);
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        "Wrote "
            + labFile
            + ": a "
            + shape
            + " of "
            + Words.count(lab.addresses().size(), "board")
            + ".");
    out.println(
        written.newKey()
            ? "Wrote " + written.keyFile() + ". Keep it secret, and out of version control."
            : "Kept " + written.keyFile() + ".");
    out.println("Next: cpu-controller deploy --lab " + labFile);
    if (written.keyExposed()) {
      spec.commandLine()
          .getErr()
          .println("warning: other users can read " + written.keyFile() + "; chmod 600 mends that");
    }
  }
}
