package org.rputestbed.array;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.rputestbed.text.Words;

/** NumPy's .npy arrays, and .npz archives of them. */
final class NumpyFormat {
  private static final String EXTENSION = ".npy";

  private NumpyFormat() {}

  /** Finds the numbers that follow a header. */
  private interface Body {
    Values locate(long count, Element element) throws IOException;
  }

  static List<Variable> npy(Path file, Workspace workspace) throws IOException {
    FileChannel channel = workspace.open(file);
    NpyHeader header = NpyHeader.read(Channels.newInputStream(channel));
    return List.of(
        variable(
            "",
            header,
            (count, element) -> new PackedValues(channel, header.bytes(), count, element)));
  }

  static List<Variable> npz(Path file, Workspace workspace) throws IOException {
    ZipFile archive = workspace.keep(new ZipFile(file.toFile()));
    Listing listing = new Listing();
    for (ZipEntry entry : Collections.list(archive.entries())) {
      String stored = entry.getName();
      if (stored.endsWith(EXTENSION) && !stored.startsWith("__MACOSX/")) {
        String name = stored.substring(0, stored.length() - EXTENSION.length());
        listing.attempt(
            name,
            () -> {
              try (InputStream in = archive.getInputStream(entry)) {
                listing.add(
                    variable(
                        name,
                        NpyHeader.read(in),
                        (count, element) -> expand(archive, entry, count, element, workspace)));
              }
            });
      }
    }
    List<Variable> variables = listing.variables();
    if (variables.isEmpty()) {
      throw new FormatException(
          "is a zip archive without NumPy arrays; save a workbook as CSV, and a PyTorch tensor with"
              + " numpy.save");
    }
    return variables;
  }

  private static Values expand(
      ZipFile archive, ZipEntry entry, long count, Element element, Workspace workspace)
      throws IOException {
    try (CheckedInputStream in =
        new CheckedInputStream(archive.getInputStream(entry), new CRC32())) {
      long held = (entry.getSize() - NpyHeader.read(in).bytes()) / element.bytes();
      if (count != held) {
        throw FormatException.cutShort(count, held);
      }
      long bytes = count * element.bytes();
      FileChannel scratch = workspace.scratch(bytes);
      scratch.transferFrom(Channels.newChannel(in), 0, bytes);
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw FormatException.damaged("its checksum is wrong");
      }
      return new PackedValues(scratch, 0, count, element);
    }
  }

  private static Variable variable(String name, NpyHeader header, Body body)
      throws FormatException {
    long[] shape = header.shape().stream().mapToLong(Long::longValue).toArray();
    long count = NumericArray.count(shape);
    Element element = header.element();
    if (element == null) {
      return Variable.other(
          name,
          shape,
          describe(header.descr()),
          "in Python, load it and save the numbers alone with numpy.save(FILE, numpy.asarray(x,"
              + " dtype=complex))");
    }
    return Variable.numeric(
        name,
        shape,
        element.toString(),
        () ->
            new NumericArray(
                shape, header.fortranOrder(), element.complex(), body.locate(count, element)));
  }

  private static String describe(String descr) {
    return switch (descr.replaceAll("^[<>|=]|[0-9]", "")) {
      case "O" -> "pickled objects";
      case "S", "U" -> "text";
      case "b" -> "booleans";
      case "f", "c" -> "long doubles";
      case "records" -> "records";
      default -> "type " + Words.quote(descr);
    };
  }
}
