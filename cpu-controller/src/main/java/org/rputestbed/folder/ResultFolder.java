package org.rputestbed.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.rputestbed.input.BadInputException;
import org.rputestbed.result.Json;
import org.rputestbed.result.RunResult;

/**
 * A result folder, open for writing by this process alone. Each file is replaced in one step, so a
 * kill or a full disk leaves the results as they were after the last point.
 */
public final class ResultFolder implements AutoCloseable {
  public static final String RESULTS = "results.json";
  public static final String REPORT = "report.html";
  public static final String PLOTS = "plots";
  public static final String COMPARISON = "comparison.csv";
  private static final String RUNS = "results.csv";
  private static final String LINKS = "links.csv";
  private static final Pattern PLOT_LINK = Pattern.compile("href='(" + PLOTS + "/[\\w-]+\\.svg)'");

  private final Path path;
  private final FolderLock lock;
  private Study study;

  private ResultFolder(Path path, FolderLock lock, Study study) {
    this.path = path;
    this.lock = lock;
    this.study = study;
  }

  /**
   * Opens a folder for a plan: a new one, or one that holds earlier points of the same plan.
   *
   * @param overwrite whether to start afresh; what is there stays until the first point is added
   */
  public static ResultFolder forPlan(Path path, Plan plan, boolean overwrite) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new BadInputException("--out " + path + " is a file; name a folder");
    }
    return open(path, () -> overwrite ? Study.of(plan) : resume(path, plan));
  }

  /** Opens a folder that holds results. */
  public static ResultFolder existing(Path path) {
    if (!Files.isRegularFile(path.resolve(RESULTS))) {
      throw new BadInputException(
          "there is no %s in %s; name the folder that --out made".formatted(RESULTS, path));
    }
    return open(path, () -> StudyFile.read(path.resolve(RESULTS)));
  }

  private interface Loader {
    Study load() throws IOException;
  }

  private static ResultFolder open(Path path, Loader loader) {
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      FolderLock lock = FolderLock.take(path);
      try {
        return new ResultFolder(path, lock, loader.load());
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot use the folder " + path + ": " + reason(e) + "; use one that you can write to",
          e);
    }
  }

  private static Study resume(Path path, Plan plan) throws IOException {
    String mend = "; give another --out, or add --overwrite to replace ";
    if (!Files.exists(path.resolve(RESULTS))) {
      for (String name : List.of(RUNS, LINKS, COMPARISON, REPORT, PLOTS)) {
        if (Files.exists(path.resolve(name))) {
          throw new BadInputException(
              path + " is no result folder, but holds " + name + mend + "it");
        }
      }
      return Study.of(plan);
    }
    Study stored = StudyFile.read(path.resolve(RESULTS));
    Optional<String> difference = stored.plan().differenceFrom(plan);
    if (difference.isPresent()) {
      throw new BadInputException(
          path + " holds other results: " + difference.get() + mend + "them");
    }
    return stored;
  }

  public Path path() {
    return path;
  }

  public Study study() {
    return study;
  }

  /** Stores one more run of a plan that has no axes, beside those before it. */
  public void addRepeat(RunResult result) {
    add(new Point(Map.of(), study.points().size() + 1, result));
  }

  /** Stores a point. It is on disk when this returns. */
  public void add(Point point) {
    Study next = study.with(point);
    try {
      replace(RESULTS, Json.MAPPER.writeValueAsString(next) + "\n");
      study = next;
      if (next.points().size() == 1) {
        // Any report here shows results that have just been overwritten.
        removePlotsExcept(Set.of(), linkedPlots());
        Files.deleteIfExists(path.resolve(REPORT));
        Files.deleteIfExists(path.resolve(COMPARISON));
      }
      writeTables();
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /**
   * Writes the tables again, and the files of a report in place of the last one's.
   *
   * @param files their content, by path within the folder
   */
  public void publish(Map<String, String> files) {
    try {
      writeTables();
      List<String> before = linkedPlots();
      for (var file : files.entrySet()) {
        replace(file.getKey(), file.getValue());
      }
      removePlotsExcept(files.keySet(), before);
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  private void writeTables() throws IOException {
    replace(RUNS, Tables.runs(study));
    replace(LINKS, Tables.links(study));
  }

  /** The plots that the present report links to. Any other file among them is the user's. */
  private List<String> linkedPlots() throws IOException {
    Path report = path.resolve(REPORT);
    if (!Files.isRegularFile(report)) {
      return List.of();
    }
    String page = Files.readString(report, StandardCharsets.ISO_8859_1);
    return PLOT_LINK.matcher(page).results().map(link -> link.group(1)).toList();
  }

  private void removePlotsExcept(Set<String> kept, List<String> plots) throws IOException {
    for (String plot : plots) {
      if (!kept.contains(plot)) {
        Files.deleteIfExists(path.resolve(plot));
      }
    }
  }

  private void replace(String name, String content) throws IOException {
    Path target = path.resolve(name);
    // One name will do under the lock, and leaves no litter behind after a kill.
    Path draft = path.resolve(".draft");
    if (name.startsWith(PLOTS + "/")) {
      Files.createDirectories(path.resolve(PLOTS));
    }
    try {
      Files.write(draft, content.getBytes(StandardCharsets.UTF_8));
      if (name.equals(RESULTS)) {
        // The one file that cannot be made again must also outlast a power cut.
        try (var channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
          channel.force(true);
        }
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private UncheckedIOException cannotWrite(IOException cause) {
    return new UncheckedIOException(
        "cannot write to %s: %s; the results saved before are intact, so mend that and give the same command again"
            .formatted(path, reason(cause)),
        cause);
  }

  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileSystemException failure) {
      return Objects.requireNonNullElse(failure.getReason(), "cannot make " + failure.getFile());
    }
    return String.valueOf(e.getMessage());
  }

  @Override
  public void close() {
    lock.close();
  }
}
