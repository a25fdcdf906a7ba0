package org.rputestbed.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Compares .npy files of soft estimates, with a reader that shares nothing with the product's. */
final class EstimateFiles {
  static final Path EXACT =
      Release.CHECKOUT.resolve("cpu-controller/src/test/resources/reference/exact");

  private EstimateFiles() {}

  /** Float32 links agree to 1e-4 of the largest value. */
  static void assertAgree(Path actual, Path expected) throws IOException {
    double[] reference = read(expected);
    double largest = Arrays.stream(reference).map(Math::abs).max().orElseThrow();
    assertThat(largest).isPositive();
    assertThat(read(actual)).containsExactly(reference, within(1e-4 * largest));
  }

  private static double[] read(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    int start = 10 + bytes.getShort(8);
    String header = new String(bytes.array(), 10, start - 10, StandardCharsets.US_ASCII);
    assertThat(header).containsPattern("'<c(8|16)'").contains("'fortran_order': False");
    int width = header.contains("<c8") ? Float.BYTES : Double.BYTES;
    return IntStream.range(0, (bytes.limit() - start) / width)
        .map(i -> start + i * width)
        .mapToDouble(at -> width == Float.BYTES ? bytes.getFloat(at) : bytes.getDouble(at))
        .toArray();
  }
}
