package org.rputestbed.array;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The kinds of file that hold arrays. A file's content tells its kind, whatever its name. */
enum Format {
  NPY("NumPy .npy", NumpyFormat::npy),
  NPZ("NumPy .npz", NumpyFormat::npz);

  /** Lists what a file holds. */
  interface Reader {
    List<Variable> variables(Path file, Workspace workspace) throws IOException;
  }

  final String label;

  @SuppressWarnings("ImmutableEnumChecker") // Readers are static methods.
  final Reader reader;

  Format(String label, Reader reader) {
    this.label = label;
    this.reader = reader;
  }

  static Format of(Path file) throws IOException {
    String start;
    try (InputStream in = Files.newInputStream(file)) {
      start = new String(in.readNBytes(128), StandardCharsets.ISO_8859_1);
    }
    return start.startsWith("PK\3\4") ? NPZ : NPY;
  }
}
