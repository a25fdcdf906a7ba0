package org.rputestbed.kit;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.rputestbed.api.Internal;
import org.rputestbed.host.TemporaryFolder;
import org.rputestbed.input.BadInputException;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.receiver.Receivers;
import org.rputestbed.text.FileName;
import org.rputestbed.text.TextFile;
import org.rputestbed.text.Words;

/** A receiver's source file, compiled, and known to this JVM by the receiver's name. */
@Internal
public final class ReceiverSource {
  private static final long MAX_BYTES = 1 << 20;

  /** The same source gives the same jar, so that deploying it again changes nothing. */
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.parse("2000-01-01T00:00");

  /** By real path. A sweep asks again for each of its runs. */
  private static final Map<Path, ReceiverSource> LOADED = new HashMap<>();

  private final String text;
  private final String name;
  private final Path jar;

  private ReceiverSource(String text, String name, Path jar) {
    this.text = text;
    this.name = name;
    this.jar = jar;
  }

  /** Whether what a user gave as a receiver names a source file. */
  public static boolean isFile(String given) {
    return given.toLowerCase(Locale.ROOT).endsWith(".java");
  }

  /** The name of the receiver that a user gave, by its name or as a source file. */
  public static String nameOf(String given) {
    return isFile(given) ? load(FileName.parse(given)).name() : given;
  }

  /**
   * Compiles a file, unless this JVM has done so as it now is.
   *
   * @throws CompileException if it has errors
   * @throws BadInputException if it cannot be read, or gives no receiver with a name of its own
   */
  public static synchronized ReceiverSource load(Path file) {
    try {
      String text = read(file);
      Path real = file.toRealPath();
      ReceiverSource known = LOADED.get(real);
      if (known == null || !known.text.equals(text)) {
        known = compile(file, real, text);
        LOADED.put(real, known);
      }
      return known;
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }

  /** What the receiver calls itself. */
  public String name() {
    return name;
  }

  /** The compiled classes, in a temporary file that lasts as long as this JVM. */
  public Path jar() {
    return jar;
  }

  private static String read(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new BadInputException(file + " is over 1 MB, which no receiver's source is");
    }
    try (BufferedReader in = TextFile.open(file)) {
      StringWriter text = new StringWriter();
      in.transferTo(text);
      return text.toString();
    }
  }

  private static ReceiverSource compile(Path file, Path real, String text) throws IOException {
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      throw new BadInputException(
          "%s has to be compiled, and the Java in %s has no compiler; install a JDK, or set JAVA_HOME to one"
              .formatted(file, System.getProperty("java.home")));
    }
    Compilation compiled = Compilation.of(file, text);
    if (compiled.receivers().size() != 1) {
      throw new BadInputException(
          compiled.receivers().isEmpty()
              ? file + " has no top-level class that implements Receiver and is not abstract"
              : "%s has several receivers, %s; give each a file"
                  .formatted(file, Words.list(compiled.receivers())));
    }
    Path jar = pack(compiled);
    Receiver receiver;
    try {
      receiver = Receivers.open(jar);
    } catch (BadInputException e) {
      throw new BadInputException(file + " cannot be used: " + e.getMessage(), e);
    }
    LOADED.forEach(
        (other, source) -> {
          if (!other.equals(real) && source.name.equalsIgnoreCase(receiver.name())) {
            throw new BadInputException(
                "%s and %s both call their receiver '%s'; change name() in one"
                    .formatted(other, file, source.name));
          }
        });
    Receivers.add(receiver, jar);
    return new ReceiverSource(text, receiver.name(), jar);
  }

  private static Path pack(Compilation compiled) {
    Path jar = TemporaryFolder.newFile("rpu-receiver-", ".jar").toAbsolutePath();
    // A command that is interrupted halts, and never gets to the files of deleteOnExit.
    Runtime.getRuntime().addShutdownHook(new Thread(jar.toFile()::delete));
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      put(out, Receivers.SERVICE, compiled.receivers().get(0).getBytes(StandardCharsets.UTF_8));
      for (Map.Entry<String, byte[]> type : compiled.classes().entrySet()) {
        put(out, type.getKey().replace('.', '/') + ".class", type.getValue());
      }
    } catch (IOException e) {
      throw TemporaryFolder.unwritable(e);
    }
    return jar;
  }

  private static void put(ZipOutputStream out, String name, byte[] bytes) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(ENTRY_TIME);
    out.putNextEntry(entry);
    out.write(bytes);
  }
}
