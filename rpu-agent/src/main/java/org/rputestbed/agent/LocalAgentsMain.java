package org.rputestbed.agent;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.rputestbed.input.BadInputException;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;

/**
 * The process that a controller starts for its local agents; not a command for users. Its arguments
 * are a count and a kernel choice. It reads the key from standard input and prints each agent's
 * ports. It ends when standard input does, which happens however the controller dies.
 */
public final class LocalAgentsMain {
  /** Starts each line that gives an agent's port and its metrics port. */
  public static final String PORTS = "ports ";

  private LocalAgentsMain() {}

  public static void main(String[] args) throws IOException {
    int count = Integer.parseInt(args[0]);
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    String keyLine = in.readLine();
    if (keyLine == null) {
      return;
    }
    try {
      AgentHost host = new AgentHost(KernelChoice.valueOf(args[1]), Path.of("/sys"), count);
      LabKey key = LabKey.parse(keyLine, "the controller's key");
      for (int i = 0; i < count; i++) {
        Agent agent = host.start(Endpoint.loopback(0), Endpoint.loopback(0), key);
        System.out.println(PORTS + agent.port() + " " + agent.metricsPort());
      }
    } catch (BadInputException e) {
      System.out.println(e.getMessage());
      System.exit(2);
    }
    in.transferTo(Writer.nullWriter());
    Runtime.getRuntime().halt(0);
  }
}
