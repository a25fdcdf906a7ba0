package org.rputestbed.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rputestbed.planes.Planes;
import org.rputestbed.planes.Quantizer;
import org.rputestbed.wire.Codec;

/** EncodingTest holds the plain quantizer to the protocol, and this holds the SIMD one to that. */
class QuantizerTest {
  private static final float[] WILD = {
    0, -0f, 1.9999999f, -1.9999999f, Float.NaN, Float.NEGATIVE_INFINITY, 1e-40f, 1e38f, -2e38f
  };

  @Test
  void bothQuantizersWriteAndReadTheSameBits() {
    Quantizer simd = KernelChoice.quantizerBeside(KernelChoice.SIMD.load());
    assertThat(simd).isNotSameAs(Quantizer.PLAIN);
    Random random = new Random(1);
    for (int bits = 2; bits <= 16; bits++) {
      Codec fast = new Codec(bits, simd);
      Codec plain = new Codec(bits, Quantizer.PLAIN);
      for (int trial = 0; trial < 4 * WILD.length; trial++) {
        Planes sent = awkward(random, bits, 1 + random.nextInt(trial % 2 == 0 ? 9 : 70));
        sent.im(0)[0] = WILD[trial % WILD.length];
        byte[] bytes = encoded(fast, sent);
        assertThat(bytes).as("%d bits, trial %d", bits, trial).isEqualTo(encoded(plain, sent));

        Planes got = new Planes(sent.rows(), sent.columns());
        Planes wanted = new Planes(sent.rows(), sent.columns());
        fast.read(ByteString.copyFrom(bytes), got);
        plain.read(ByteString.copyFrom(bytes), wanted);
        for (int row = 0; row < sent.rows(); row++) {
          assertThat(got.re(row)).isEqualTo(wanted.re(row));
          assertThat(got.im(row)).isEqualTo(wanted.im(row));
        }
      }
    }
  }

  /** Halves of a step and their neighbours, values of any size, and a padding that is not 0. */
  private static Planes awkward(Random random, int bits, int columns) {
    Planes planes = new Planes(1 + random.nextInt(4), columns);
    for (int row = 0; row < planes.rows(); row++) {
      Arrays.fill(planes.re(row), 1e30f);
      Arrays.fill(planes.im(row), Float.NaN);
      int exponent = row == 0 ? 0 : random.nextInt(250) - 135;
      for (int i = 0; i < columns; i++) {
        float half = random.nextInt(1 << bits) - (1 << (bits - 1)) + 0.5f;
        planes.re(row)[i] =
            Math.scalb(half + (random.nextInt(9) - 4) * 0x1p-10f, 2 - bits + exponent);
        planes.im(row)[i] = Math.scalb(random.nextFloat(-2, 2), exponent);
      }
    }
    return planes;
  }

  private static byte[] encoded(Codec codec, Planes planes) {
    ByteBuffer buffer = ByteBuffer.allocate(codec.bytes(planes.rows(), planes.columns()));
    codec.of(planes).writeTo(buffer);
    return buffer.array();
  }
}
