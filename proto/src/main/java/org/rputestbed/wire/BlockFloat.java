package org.rputestbed.wire;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.rputestbed.planes.Planes;

/**
 * A matrix on the wire in block floating point: one exponent byte for each group of rows, then all
 * mantissas, packed. Encoding what was decoded gives the same bytes, so an estimate that is only
 * passed on loses nothing more.
 */
record BlockFloat(Planes planes, int bits) implements Payload {
  /** Short rows share an exponent, so that exponents stay a small part of the bytes. */
  private static final int MIN_GROUP_VALUES = 16;

  private static final int MIN_EXPONENT = -100;

  /** Marks a group with a NaN or an infinity, so that rounding cannot hide divergence. */
  private static final int NOT_FINITE = 127;

  /** Makes values positive, so that a cast rounds them down. */
  private static final int BIAS = 1 << 15;

  private int rowsPerGroup() {
    return (MIN_GROUP_VALUES + planes.columns() - 1) / planes.columns();
  }

  private int groups() {
    return (planes.rows() + rowsPerGroup() - 1) / rowsPerGroup();
  }

  @Override
  public int bytes() {
    return bytes(planes.rows(), planes.columns(), bits);
  }

  static int bytes(int rows, int columns, int bits) {
    int perGroup = (MIN_GROUP_VALUES + columns - 1) / columns;
    return (rows + perGroup - 1) / perGroup + (int) ((2L * rows * columns * bits + 7) / 8);
  }

  @Override
  public void writeTo(ByteBuffer out) {
    byte[] exponents = exponents();
    out.put(exponents);
    int largest = (1 << (bits - 1)) - 1;
    int mask = (1 << bits) - 1;
    long pending = 0;
    int pendingBits = 0;
    for (int line = 0; line < 2 * planes.rows(); line++) {
      float[] values = line(line);
      float scale = Math.scalb(1f, bits - 2 - exponents[line % planes.rows() / rowsPerGroup()]);
      for (int i = 0; i < planes.columns(); i++) {
        int mantissa = (int) (values[i] * scale + (BIAS + 0.5f)) - BIAS;
        pending |= (long) (Math.max(-largest, Math.min(largest, mantissa)) & mask) << pendingBits;
        pendingBits += bits;
        if (pendingBits >= Integer.SIZE) {
          out.putInt((int) pending);
          pending >>>= Integer.SIZE;
          pendingBits -= Integer.SIZE;
        }
      }
    }
    for (; pendingBits > 0; pendingBits -= Byte.SIZE) {
      out.put((byte) pending);
      pending >>>= Byte.SIZE;
    }
  }

  /** Fills the matrix, and refuses bytes of any other size. */
  void read(ByteString bytes) {
    ByteBuffer in = Float32.sized(bytes, bytes());
    byte[] exponents = new byte[groups()];
    in.get(exponents);
    long pending = 0;
    int pendingBits = 0;
    for (int line = 0; line < 2 * planes.rows(); line++) {
      float[] values = line(line);
      int exponent = exponents[line % planes.rows() / rowsPerGroup()];
      float step = exponent == NOT_FINITE ? Float.NaN : Math.scalb(1f, exponent - (bits - 2));
      for (int i = 0; i < planes.columns(); i++) {
        if (pendingBits < bits && in.remaining() >= Integer.BYTES) {
          pending |= Integer.toUnsignedLong(in.getInt()) << pendingBits;
          pendingBits += Integer.SIZE;
        }
        for (; pendingBits < bits; pendingBits += Byte.SIZE) {
          pending |= Byte.toUnsignedLong(in.get()) << pendingBits;
        }
        values[i] = step * (((int) pending << -bits) >> -bits);
        pending >>>= bits;
        pendingBits -= bits;
      }
    }
  }

  private float[] line(int line) {
    return line < planes.rows() ? planes.re(line) : planes.im(line - planes.rows());
  }

  private byte[] exponents() {
    byte[] exponents = new byte[groups()];
    Arrays.fill(exponents, (byte) MIN_EXPONENT);
    for (int line = 0; line < 2 * planes.rows(); line++) {
      float[] values = line(line);
      int peakBits = 0;
      for (int i = 0; i < planes.columns(); i++) {
        // Without its sign, a float's bits sort as its magnitude does, with NaN on top.
        peakBits = Math.max(peakBits, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
      }
      int group = line % planes.rows() / rowsPerGroup();
      int exponent = Math.min(NOT_FINITE, Math.getExponent(Float.intBitsToFloat(peakBits)));
      exponents[group] = (byte) Math.max(exponents[group], exponent);
    }
    return exponents;
  }
}
