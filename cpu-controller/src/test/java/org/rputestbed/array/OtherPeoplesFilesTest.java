package org.rputestbed.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class OtherPeoplesFilesTest {
  private static final String VERSION_4 = "formats/mat/testcomplex_4.2c_SOL2.mat";

  @ParameterizedTest
  @CsvFileSource(resources = "/arrays/data-sums.csv", delimiter = '|')
  void eachArrayHasTheValuesThatPythonReads(
      String name, String variable, String shape, double re, double im, double magnitude) {
    try (ArrayFile file = Pages.open(Fixtures.data().resolve(name))) {
      NumericArray array = file.read(file.find(variable));
      assertThat(NumericArray.tuple(array.shape())).isEqualTo(shape);
      double[][] parts = new double[2][(int) array.size()];
      array.read(Pages.placesInRowOrder(array), parts[0], parts[1]);
      assertThat(weightedSum(parts[0])).isCloseTo(re, within(1e-9 * magnitude));
      assertThat(weightedSum(parts[1])).isCloseTo(im, within(1e-9 * magnitude));
    }
  }

  private static double weightedSum(double[] values) {
    return IntStream.range(0, values.length).mapToDouble(n -> values[n] * Math.sqrt(n + 1)).sum();
  }

  @Test
  void theVersion4FileIsToldHowToBeSavedAgain() {
    Path file = Fixtures.data().resolve(VERSION_4);
    assertThatThrownBy(() -> Pages.open(file)).hasMessageContainingAll("MAT v4", "-v7");
  }

  @Test
  void everyOtherFileCanBeInspected() throws IOException {
    try (Stream<Path> files = Files.walk(Fixtures.data())) {
      assertThat(
              files.filter(
                  file ->
                      file.toString().matches(".*\\.(mat|np[yz]|sigmf-.*)")
                          && !file.endsWith(VERSION_4)))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(Contents.of(new ArrayName(file, null), 64).variables())
                      .anyMatch(entry -> entry.meanPower() != null));
    }
  }
}
