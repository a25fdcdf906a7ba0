package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rputestbed.planes.Planes;

class EncodingTest {
  private static Planes random(int rows, int columns, long seed) {
    Random random = new Random(seed);
    Planes planes = new Planes(rows, columns);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        planes.re(row)[column] = (float) random.nextGaussian();
        planes.im(row)[column] = (float) random.nextGaussian();
      }
    }
    return planes;
  }

  private static ByteString bytes(Payload payload) {
    ByteBuffer buffer = ByteBuffer.allocate(payload.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    payload.writeTo(buffer);
    return ByteString.copyFrom(buffer.array());
  }

  private static Planes throughLink(Planes sent, int bits) {
    LinkEncoding encoding = new LinkEncoding(bits, false);
    Planes received = new Planes(sent.rows(), sent.columns());
    encoding.readValues(bytes(encoding.values(sent)), received);
    return received;
  }

  @Test
  void theBytesAreThoseThatTheProtocolPageGives() {
    Planes planes = new Planes(1, 2);
    planes.re(0)[0] = 1;
    planes.re(0)[1] = -0.5f;
    planes.im(0)[0] = 0.25f;
    HexFormat hex = HexFormat.of();
    assertThat(hex.formatHex(bytes(Float32.of(planes)).toByteArray()))
        .isEqualTo("0000803f" + "000000bf" + "0000803e" + "00000000");
    assertThat(hex.formatHex(bytes(new BlockFloat(planes, 8)).toByteArray()))
        .isEqualTo("00" + "40e01000");
    assertThat(hex.formatHex(bytes(new BlockFloat(planes, 12)).toByteArray()))
        .isEqualTo("00" + "0004e0" + "000100");
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 12, 9, 8})
  void valuesComeBackWithinAStepAndPassOnUnchanged(int bits) {
    for (int rows : new int[] {1, 3, 17}) {
      for (int columns : new int[] {1, 2, 7, 15, 16, 17, 168}) {
        Planes sent = random(rows, columns, 31L * rows + columns);
        Planes once = throughLink(sent, bits);
        Planes twice = throughLink(once, bits);
        // No value of these reaches 8, so a step is at most 4 / 2^(bits - 2).
        float step = Math.scalb(4f, 2 - bits);
        for (int row = 0; row < rows; row++) {
          assertThat(once.re(row)).containsExactly(sent.re(row), within(step));
          assertThat(once.im(row)).containsExactly(sent.im(row), within(step));
          assertThat(twice.re(row)).isEqualTo(once.re(row));
          assertThat(twice.im(row)).isEqualTo(once.im(row));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 12, 9, 8})
  void mantissasAreReallyPacked(int bits) {
    assertThat(new BlockFloat(new Planes(16, 168), bits).bytes())
        .isEqualTo(16 + 16 * 168 * 2 * bits / 8);
    assertThat(new BlockFloat(new Planes(16, 1), bits).bytes()).isEqualTo(1 + 16 * 2 * bits / 8);
  }

  @Test
  void aWeakUserKeepsItsPrecisionBesideAStrongOne() {
    Planes sent = random(2, 168, 1);
    sent.scaleRow(1, 1e-9f);
    assertThat(throughLink(sent, 16).re(1)).containsExactly(sent.re(1), within(1e-12f));
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY, -Float.MAX_VALUE})
  void roundingDoesNotHideDivergence(float wild) {
    Planes sent = random(2, 20, 1);
    sent.im(0)[3] = wild;
    Planes received = throughLink(sent, 9);
    assertThat(received.im(0)[3]).isNaN();
    assertThat(received.rowEnergy(1)).isFinite();
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 9})
  void numbersOfTheWrongSizeAreRefused(int bits) {
    LinkEncoding encoding = new LinkEncoding(bits, false);
    ByteString tooFew = bytes(encoding.values(new Planes(2, 3)));
    assertThatThrownBy(() -> encoding.readValues(tooFew, new Planes(2, 4)))
        .isInstanceOf(LinkException.class);
    assertThatThrownBy(() -> encoding.readNote(tooFew, 100)).isInstanceOf(LinkException.class);
  }
}
