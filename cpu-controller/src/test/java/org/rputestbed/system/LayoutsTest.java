package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.array.ArrayFile;
import org.rputestbed.array.Fixtures;
import org.rputestbed.array.NumericArray;
import org.rputestbed.array.Pages;
import org.rputestbed.array.Variable;
import org.rputestbed.input.BadInputException;

/**
 * Users' own programs write a grid of layouts, and every value read here must be theirs exactly.
 */
@Timeout(300)
class LayoutsTest {
  private static final String PYTHON = "/usr/bin/python3";

  @TempDir Path folder;

  /** The outcome is a shape in square brackets, or words of a refusal. */
  private record Case(String variable, String outcome) {}

  @Test
  @Slow
  void whatPythonWritesIsReadAsPythonReadsIt() throws Exception {
    Needs.require(
        "LayoutsTest",
        Files.isExecutable(Path.of(PYTHON))
            && run(
                    PYTHON,
                    "-c",
                    "import h5netcdf, h5py, netCDF4, scipy, xarray; assert"
                        + " all(map(h5py.h5z.filter_avail, (32004, 32008)))")
                == 0,
        "Debian's h5py, hdf5-filter-plugin, bitshuffle, h5netcdf, netCDF4, SciPy and xarray");
    write(PYTHON, Fixtures.array("layouts.py").toString(), folder.toString());
    assertThat(compare(true)).isGreaterThan(3000);
  }

  @Test
  @Slow
  void whatOctaveSavesHasOctavesNamesShapesAndValues() throws Exception {
    Needs.program("LayoutsTest", "octave");
    write("octave", "--no-gui", "--norc", "--quiet", Fixtures.array("layouts.m").toString());
    assertThat(compare(false)).isGreaterThan(60);
  }

  private int run(String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      return process.waitFor();
    } finally {
      process.destroyForcibly();
    }
  }

  private void write(String... command) throws IOException, InterruptedException {
    assertThat(run(command)).as(Files.readString(folder.resolve("log"))).isZero();
  }

  /** Returns how many cases there were. {@code complete} if they name all that a file may list. */
  private int compare(boolean complete) throws IOException {
    Map<String, List<Case>> files = new LinkedHashMap<>();
    for (String line : Files.readAllLines(folder.resolve("cases.tsv"))) {
      String[] fields = line.split("\t");
      files
          .computeIfAbsent(fields[0], name -> new ArrayList<>())
          .add(new Case(fields[1], fields[2]));
    }
    DoubleBuffer right =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("values.bin")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asDoubleBuffer();
    List<String> wrong = new ArrayList<>();
    files.forEach(
        (name, cases) -> {
          try (ArrayFile file = ArrayFile.open(folder.resolve(name), 256)) {
            if (complete) {
              assertThat(file.variables()).as(name).hasSameSizeAs(cases);
            }
            assertThat(file.variables()).map(Variable::name).doesNotHaveDuplicates();
            for (Case each : cases) {
              String difference = difference(file, each, right);
              if (!difference.isEmpty()) {
                wrong.add(name + ":" + each.variable + " " + difference);
              }
            }
          }
        });
    assertThat(wrong).isEmpty();
    assertThat(right.remaining()).isZero();
    return files.values().stream().mapToInt(List::size).sum();
  }

  private static String difference(ArrayFile file, Case each, DoubleBuffer values) {
    boolean readable = each.outcome.startsWith("[");
    long[] shape =
        Stream.of(readable ? each.outcome.split("\\D") : new String[] {"0"})
            .filter(length -> !length.isEmpty())
            .mapToLong(Long::parseLong)
            .toArray();
    double[] right = new double[2 * (int) LongStream.of(shape).reduce(1, (a, b) -> a * b)];
    values.get(right);
    NumericArray array;
    try {
      array = file.read(file.find(each.variable));
    } catch (BadInputException refusal) {
      String message = refusal.getMessage();
      String cause = message.substring(message.indexOf(each.variable) + each.variable.length());
      return !readable && cause.contains(each.outcome) && !cause.contains("damaged") ? "" : message;
    }
    if (!readable || !Arrays.equals(array.shape(), shape)) {
      return "was read as " + Arrays.toString(array.shape()) + ", not " + each.outcome;
    }
    double[] re = new double[right.length / 2];
    double[] im = new double[re.length];
    array.read(Pages.placesInRowOrder(array), re, im);
    for (int i = 0; i < re.length; i++) {
      boolean bothNan = Double.isNaN(re[i]) && Double.isNaN(right[2 * i]);
      if (!bothNan && (re[i] != right[2 * i] || im[i] != right[2 * i + 1])) {
        return "has %s, %s at %d, not %s, %s"
            .formatted(re[i], im[i], i, right[2 * i], right[2 * i + 1]);
      }
    }
    return "";
  }
}
