package org.rputestbed.array;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.LabFile;

/**
 * Whatever the bytes, a reader gives values or one line. The name keeps this out of the ordinary
 * build, whose JVM Jazzer would instrument; docs/files.md has the command.
 */
class ReadersFuzzer {
  @TempDir static Path folder;

  static Stream<byte[]> arrays() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String name :
        List.of(
            "version1.npy",
            "version2.npy",
            "stored.npz",
            "deflated.npz",
            "v6.mat",
            "v7.mat",
            "nested.mat",
            "records.nc")) {
      seeds.add(Files.readAllBytes(Fixtures.array(name)));
    }
    return seeds.stream();
  }

  static Stream<byte[]> tables() {
    return text(
        "a;b\r\n1,5+2i;\"-3\"\r\ni;nan",
        ",0,1\n0,(1+2j),(3,4)\n",
        "# x\n1e3 + 2i\t-inf\n",
        "1.5 -2j\t3 4j\n5 + 6j 7 +-8j\n");
  }

  static Stream<byte[]> octave() throws IOException {
    return Stream.of(Files.readAllBytes(Fixtures.array("octave.txt")));
  }

  static Stream<byte[]> edits() {
    return IntStream.range(0, Mutations.OF_EACH_STRUCTURE.size())
        .mapToObj(file -> new byte[] {(byte) file, 1, 0, 0});
  }

  static Stream<byte[]> metadata() {
    return text(
        "{\"global\":{\"core:datatype\":\"ci16_le\",\"core:num_channels\":2},\"annotations\":[{\"core:sample_count\":9}]}");
  }

  static Stream<byte[]> labs() {
    return text(
        "format: 1\n"
            + "topology: tree\n"
            + "ssh-user: pi\n"
            + "agents:\n"
            + "- [::1]:7\n"
            + "- &a {name: b, address: b, parent: rpu-1, weight: 2}\n"
            + "- <<: *a\n"
            + "  name: c\n"
            + "  address: c:1\n"
            + "  link-address: d\n"
            + "  antennas: 3\n"
            + "  metrics-port: 9\n");
  }

  private static Stream<byte[]> text(String... seeds) {
    return Stream.of(seeds).map(seed -> seed.getBytes(StandardCharsets.UTF_8));
  }

  @MethodSource("arrays")
  @FuzzTest(maxDuration = "90s")
  void binaryArrays(byte[] bytes) throws IOException {
    Mutations.readAll(Files.write(folder.resolve("array"), bytes));
  }

  @MethodSource("tables")
  @FuzzTest(maxDuration = "60s")
  void textTables(byte[] bytes) throws IOException {
    Mutations.readAll(Files.write(folder.resolve("table"), bytes));
  }

  @MethodSource("octave")
  @FuzzTest(maxDuration = "60s")
  void octaveText(byte[] bytes) throws IOException {
    Mutations.readAll(Files.write(folder.resolve("saved"), bytes));
  }

  /** The first byte chooses a sound file, and the others edit it. */
  @MethodSource("edits")
  @FuzzTest(maxDuration = "90s")
  void hdf5AndNetcdf(byte[] bytes) throws IOException {
    if (bytes.length > 0) {
      ByteBuffer edits = ByteBuffer.wrap(bytes);
      List<Mutations> files = Mutations.OF_EACH_STRUCTURE;
      Mutations file = files.get(Math.floorMod(edits.get(), files.size()));
      Mutations.readAll(Files.write(folder.resolve("edited"), file.with(edits)));
    }
  }

  @MethodSource("metadata")
  @FuzzTest(maxDuration = "30s")
  void sigmfMetadata(byte[] bytes) throws IOException {
    Files.write(folder.resolve("y.sigmf-data"), new byte[48]);
    Mutations.readAll(Files.write(folder.resolve("y.sigmf-meta"), bytes));
  }

  @MethodSource("labs")
  @FuzzTest(maxDuration = "60s")
  void labFiles(byte[] bytes) throws IOException {
    // A made-up path could name any file on this machine.
    if (new String(bytes, StandardCharsets.ISO_8859_1).matches("(?is).*k[^a-z]*e[^a-z]*y.*")) {
      return;
    }
    try {
      assertThat(LabFile.read(Files.write(folder.resolve("lab.yaml"), bytes)).boards())
          .isNotEmpty();
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).hasLineCount(1);
    }
  }
}
