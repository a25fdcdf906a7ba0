package org.rputestbed.host;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Finds and starts programs that are not ours. */
public final class Programs {
  private static final Duration GRACE = Duration.ofSeconds(15);

  private Programs() {}

  /** What the caller does with a program's streams while it runs. */
  public interface Attendant {
    void attend(Process process) throws IOException;
  }

  /** The first executable of this name on the path. */
  public static Optional<Path> find(String name) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, name).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** Runs a program to its end and returns its exit code. If this JVM ends first, so does it. */
  public static int run(ProcessBuilder program, Attendant attendant)
      throws IOException, InterruptedException {
    Process process = program.start();
    Thread hook = new Thread(() -> stop(process), "stop-" + process.pid());
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      attendant.attend(process);
      return process.waitFor();
    } finally {
      stop(process);
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException shuttingDown) {
        // The hook is running already, and has nothing left to do.
      }
    }
  }

  private static void stop(Process process) {
    if (!process.isAlive()) {
      return;
    }
    process.descendants().forEach(ProcessHandle::destroy);
    // Process.destroy would close the pipes, and a program that logs as it stops dies of that.
    process.toHandle().destroy();
    process.onExit().completeOnTimeout(process, GRACE.toSeconds(), TimeUnit.SECONDS).join();
    process.toHandle().destroyForcibly();
  }
}
