package org.rputestbed.monitor;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.rputestbed.host.Programs;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.LabException;
import org.rputestbed.wire.Endpoint;

/** The Prometheus that is installed on this machine. */
public record Prometheus(Path program) {
  /** Looks for it on the path. */
  public static Optional<Prometheus> find() {
    return Programs.find("prometheus").map(Prometheus::new);
  }

  /**
   * Serves the configuration in {@code folder}, with its data there too, until it or this JVM is
   * stopped.
   *
   * @param ready called once it takes queries
   * @param log gets its warnings and errors
   * @throws LabException if it fails
   */
  public void serve(Path folder, Endpoint listen, Runnable ready, Consumer<String> log)
      throws InterruptedException {
    requireFree(listen);
    ProcessBuilder command =
        new ProcessBuilder(
                program.toString(),
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=data",
                "--web.listen-address=" + listen)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    Consumer<String> reader =
        line -> {
          if (line.contains("Server is ready to receive web requests")) {
            ready.run();
          } else if (!line.toLowerCase(Locale.ROOT).contains("level=info")) {
            log.accept(line);
          }
        };
    try {
      int code = Programs.run(command, process -> process.inputReader().lines().forEach(reader));
      if (code != 0) {
        throw new LabException(
            "Prometheus ended with exit code " + code + "; its messages are above");
      }
    } catch (IOException e) {
      throw new LabException("cannot start " + program + ": " + e.getMessage());
    }
  }

  private static void requireFree(Endpoint listen) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(listen.resolve());
    } catch (IOException e) {
      throw new BadInputException(
          "Prometheus cannot listen on %s (%s), perhaps because the system runs one already; choose another with --listen 127.0.0.1:9091"
              .formatted(listen, e.getMessage()),
          e);
    }
  }
}
