package org.rputestbed.array;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.input.BadInputException;
import org.rputestbed.planes.Planes;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class ArrayOutputTest {
  @TempDir Path folder;

  private static Planes matrix(int rows, float... values) {
    Planes planes = new Planes(rows, values.length / rows);
    for (int i = 0; i < values.length; i++) {
      planes.re(i / planes.columns())[i % planes.columns()] = values[i];
      planes.im(i / planes.columns())[i % planes.columns()] = -values[i];
    }
    return planes;
  }

  private Path writeOutOfOrder(String name) {
    Path file = folder.resolve(name);
    try (ArrayOutput output = ArrayOutput.create(file, "x", 3, 3)) {
      output.write(2, 1, 1, matrix(2, 10, 11, 12, 13));
      output.write(0, 1, 0, matrix(2, 4, 5, 6, 7, 8, 9));
      output.write(0, 0, 0, matrix(1, 1, 2, 3));
      assertThat(file).doesNotExist();
      output.commitAs(file);
    }
    assertThat(folder.toFile().list()).containsExactly(name);
    return file;
  }

  @Test
  void partsMayComeInAnyOrderAndGapsAreNan() {
    List<Planes> pages = Pages.read(writeOutOfOrder("x.npy"));
    assertThat(pages).hasSize(3);
    assertThat(Npy.re(pages.get(0))).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
    assertThat(Arrays.toString(Npy.re(pages.get(1)))).isEqualTo("[" + "NaN, ".repeat(8) + "NaN]");
    assertThat(Arrays.toString(Npy.im(pages.get(2))))
        .isEqualTo(Arrays.toString(new float[] {NaN, NaN, NaN, NaN, -10, -11, NaN, -12, -13}));
  }

  @Test
  void anotherReaderFindsTheSameIndicesInAMatFile() throws IOException {
    Matrix x = Mat5.readFromFile(writeOutOfOrder("x.mat").toFile()).getMatrix("x");
    assertThat(x.getDimensions()).containsExactly(3, 3, 3);
    assertThat(x.getFloat(new int[] {0, 1, 2})).isEqualTo(6);
    assertThat(x.getImaginaryFloat(new int[] {2, 2, 1})).isEqualTo(-12);
    assertThat(x.getImaginaryFloat(new int[] {2, 2, 2})).isEqualTo(-13);
    assertThat(x.getFloat(new int[] {1, 0, 0})).isNaN();
  }

  @Test
  void anEarlierFileOutlivesAnOutputThatIsNotCommitted() throws IOException {
    Path file = Files.writeString(folder.resolve("x.npy"), "earlier");
    try (ArrayOutput output = ArrayOutput.create(file, "x", 1, 1)) {
      output.write(0, 0, 0, matrix(1, 1));
    }
    assertThat(file).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("x.npy");
  }

  @Test
  void whatCameBeforeAFailedWriteCanBeSavedUnderAnotherName() {
    Path partial = folder.resolve("x.partial.npy");
    try (ArrayOutput output = ArrayOutput.create(folder.resolve("x.mat"), "x", 1, 2)) {
      output.write(0, 0, 0, matrix(1, 1, 2));
      assertThatThrownBy(() -> output.write(1L << 28, 0, 0, matrix(1, 3, 4)))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContainingAll("x.mat", "2 GiB", ".npy");
      output.commitAs(partial);
    }
    assertThat(Pages.read(partial)).map(Npy::re).containsExactly(new float[] {1, 2});
    assertThat(folder.toFile().list()).containsExactly("x.partial.npy");
  }

  @ParameterizedTest
  @CsvSource({"x.csv,.npy or .mat", "absent/x.npy,there is no folder", "taken.npy,not a file"})
  void aPlaceThatCannotBeWrittenIsRefusedBeforeTheRun(String name, String message)
      throws IOException {
    Files.createDirectory(folder.resolve("taken.npy"));
    assertThatThrownBy(() -> ArrayOutput.create(folder.resolve(name), "x", 1, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
