package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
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
    assertThat(hex.formatHex(bytes(new LinkEncoding(8, false).values(planes)).toByteArray()))
        .isEqualTo("00" + "40e01000");
    assertThat(hex.formatHex(bytes(new LinkEncoding(12, false).values(planes)).toByteArray()))
        .isEqualTo("00" + "0004e0" + "000100");
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 15, 12, 9, 8, 3, 2})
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
    assertThat(new LinkEncoding(bits, false).values(new Planes(16, 168)).bytes())
        .isEqualTo(16 + 16 * 168 * 2 * bits / 8);
    assertThat(new LinkEncoding(bits, false).values(new Planes(16, 1)).bytes())
        .isEqualTo(1 + 16 * 2 * bits / 8);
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

  /** The protocol page's definition, a bit at a time, with the rounding of the first release. */
  private static byte[] plainlyEncoded(Planes planes, int bits) {
    int perGroup = (16 + planes.columns() - 1) / planes.columns();
    int groups = (planes.rows() + perGroup - 1) / perGroup;
    byte[] bytes = new byte[groups + (2 * planes.rows() * planes.columns() * bits + 7) / 8];
    Arrays.fill(bytes, 0, groups, (byte) -100);
    int at = 8 * groups;
    for (boolean writing : new boolean[] {false, true}) {
      for (int line = 0; line < 2 * planes.rows(); line++) {
        int row = line % planes.rows();
        for (float value :
            Arrays.copyOf(line == row ? planes.re(row) : planes.im(row), planes.columns())) {
          int exponent = Math.max(bytes[row / perGroup], Math.min(127, Math.getExponent(value)));
          bytes[row / perGroup] = (byte) exponent;
          int largest = (1 << (bits - 1)) - 1;
          int mantissa = (int) (value * Math.scalb(1f, bits - 2 - exponent) + 32768.5f) - 32768;
          for (int bit = 0; writing && bit < bits; bit++, at++) {
            bytes[at / 8] |=
                (byte) ((Math.max(-largest, Math.min(largest, mantissa)) >> bit & 1) << at % 8);
          }
        }
      }
    }
    return bytes;
  }

  @Test
  void everyWidthHasTheBytesOfThePlainDefinitionAtHalvesAndExtremesToo() {
    Random random = new Random(1);
    float[] wild = {
      0, -0f, 1.9999999f, -1.9999999f, Float.NaN, Float.POSITIVE_INFINITY, 1e-40f, 1e38f
    };
    for (int bits = 2; bits <= 16; bits++) {
      for (int trial = 0; trial < 60; trial++) {
        Planes planes =
            random(1 + random.nextInt(5), 1 + random.nextInt(trial % 2 == 0 ? 9 : 200), trial);
        for (int i = 0; i < planes.columns() && trial % 3 > 0; i++) {
          // Halves of a step, and values a few last digits to either side.
          float half = random.nextInt(1 << bits) - (1 << (bits - 1)) + 0.5f;
          planes.re(0)[i] = Math.scalb(half + (random.nextInt(9) - 4) * 0x1p-10f, 2 - bits);
          planes.im(0)[i] = 1;
        }
        if (trial % 4 == 0) {
          planes.im(0)[0] = wild[trial / 4 % wild.length];
        }
        assertThat(bytes(new LinkEncoding(bits, false).values(planes)).toByteArray())
            .as("%d bits, trial %d", bits, trial)
            .isEqualTo(plainlyEncoded(planes, bits));
      }
    }
  }
}
