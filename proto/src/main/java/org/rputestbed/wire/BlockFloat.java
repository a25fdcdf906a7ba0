package org.rputestbed.wire;

import com.google.protobuf.ByteString;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.rputestbed.planes.Planes;

/**
 * A matrix on the wire in block floating point: one exponent byte for each group of rows, then all
 * mantissas, packed. Encoding what was decoded gives the same bytes, so an estimate that is only
 * passed on loses nothing more.
 *
 * <p>Rounding is done in float32 arithmetic alone, which the JIT vectorizes and a cast it does not.
 * Mantissas are then packed three at a time, without a branch.
 */
record BlockFloat(Planes planes, int bits) implements Payload {
  /** Short rows share an exponent, so that exponents stay a small part of the bytes. */
  private static final int MIN_GROUP_VALUES = 16;

  private static final int MIN_EXPONENT = -100;

  /** Marks a group with a NaN or an infinity, so that rounding cannot hide divergence. */
  private static final int NOT_FINITE = 127;

  /** A mantissa is ⌊x + BIAS⌋ − 2¹⁵, with that sum rounded to float32. */
  private static final float BIAS = (1 << 15) + 0.5f;

  /** Adding this rounds to a whole number, and leaves that in the low bits of the float. */
  private static final float ROUNDER = 0x1.8p23f;

  /** Sends a half upwards. It is below the last digit of x + BIAS, so it changes nothing else. */
  private static final float NUDGE = 0x1p-10f;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  /** One thread's working space. */
  private static final class Scratch {
    private byte[] bytes = {};
    private float[] line = {};

    /** With room for a whole word at the last byte. */
    byte[] bytes(int length) {
      if (bytes.length < length + Long.BYTES) {
        bytes = new byte[length + Long.BYTES];
      }
      return bytes;
    }

    float[] line(int length) {
      if (line.length < length) {
        line = new float[length];
      }
      return line;
    }
  }

  private static int rowsPerGroup(int columns) {
    return (MIN_GROUP_VALUES + columns - 1) / columns;
  }

  private static int groups(int rows, int columns) {
    return (rows + rowsPerGroup(columns) - 1) / rowsPerGroup(columns);
  }

  static int bytes(int rows, int columns, int bits) {
    return groups(rows, columns) + (int) ((2L * rows * columns * bits + 7) / 8);
  }

  @Override
  public int bytes() {
    return bytes(planes.rows(), planes.columns(), bits);
  }

  @Override
  public void writeTo(ByteBuffer out) {
    int rows = planes.rows();
    int columns = planes.columns();
    int perGroup = rowsPerGroup(columns);
    Scratch scratch = SCRATCH.get();
    byte[] bytes = scratch.bytes(bytes());
    float[] rounded = scratch.line(columns);
    int groups = groups(rows, columns);
    Arrays.fill(bytes, 0, groups, (byte) MIN_EXPONENT);
    for (int row = 0; row < rows; row++) {
      int exponent = exponent(planes.re(row), planes.im(row), columns, rounded);
      bytes[row / perGroup] = (byte) Math.max(bytes[row / perGroup], exponent);
    }
    int at = groups * Byte.SIZE;
    for (int line = 0; line < 2 * rows; line++) {
      round(line(line), columns, bytes[line % rows / perGroup], rounded);
      pack(rounded, columns, bytes, at);
      at += columns * bits;
    }
    out.put(bytes, 0, bytes());
  }

  private static int exponent(float[] re, float[] im, int count, float[] work) {
    for (int i = 0; i < count; i++) {
      work[i] = Math.max(Math.abs(re[i]), Math.abs(im[i]));
    }
    int peakBits = 0;
    for (int i = 0; i < count; i++) {
      // Without its sign, a float's bits sort as its magnitude does, with NaN on top.
      peakBits = Math.max(peakBits, Float.floatToRawIntBits(work[i]) & Integer.MAX_VALUE);
    }
    return Math.min(NOT_FINITE, Math.getExponent(Float.intBitsToFloat(peakBits)));
  }

  private void round(float[] values, int count, int exponent, float[] rounded) {
    float scale = Math.scalb(1f, bits - 2 - exponent);
    float largest = (1 << (bits - 1)) - 1;
    for (int i = 0; i < count; i++) {
      rounded[i] = Math.max(-largest, Math.min(largest, values[i] * scale + BIAS - BIAS));
    }
    for (int i = 0; i < count; i++) {
      float x = rounded[i];
      rounded[i] = (x + ROUNDER) + (x - (x + ROUNDER - ROUNDER) + NUDGE);
    }
    for (int i = 0; exponent == NOT_FINITE && i < count; i++) {
      rounded[i] = Float.isNaN(rounded[i]) ? ROUNDER - largest : rounded[i];
    }
  }

  private void pack(float[] rounded, int count, byte[] bytes, int firstBit) {
    int width = bits;
    long mask = (1L << width) - 1;
    int at = firstBit >>> 3;
    int used = firstBit & 7;
    long pending = bytes[at] & ((1 << used) - 1);
    int i = 0;
    for (; i < count - 2; i += 3) {
      long three =
          (Float.floatToRawIntBits(rounded[i]) & mask)
              | (Float.floatToRawIntBits(rounded[i + 1]) & mask) << width
              | (Float.floatToRawIntBits(rounded[i + 2]) & mask) << (2 * width);
      pending |= three << used;
      WORD.set(bytes, at, pending);
      used += 3 * width;
      at += used >>> 3;
      pending >>>= used & ~7;
      used &= 7;
    }
    for (; i < count; i++) {
      pending |= (Float.floatToRawIntBits(rounded[i]) & mask) << used;
      used += width;
    }
    WORD.set(bytes, at, pending);
  }

  /** Fills the matrix, and refuses bytes of any other size. */
  void read(ByteString encoded) {
    int rows = planes.rows();
    int columns = planes.columns();
    int perGroup = rowsPerGroup(columns);
    ByteBuffer in = Float32.sized(encoded, bytes());
    byte[] bytes = SCRATCH.get().bytes(bytes());
    in.get(bytes, 0, bytes());
    int at = groups(rows, columns) * Byte.SIZE;
    for (int line = 0; line < 2 * rows; line++) {
      int exponent = bytes[line % rows / perGroup];
      float step = exponent == NOT_FINITE ? Float.NaN : Math.scalb(1f, exponent - (bits - 2));
      unpack(bytes, at, step, line(line), columns);
      at += columns * bits;
    }
  }

  private void unpack(byte[] bytes, int firstBit, float step, float[] values, int count) {
    int width = bits;
    int mask = (1 << width) - 1;
    // With its sign bit flipped, a mantissa counts up from the most negative.
    int flipped = Float.floatToRawIntBits(ROUNDER) | 1 << (width - 1);
    int at = firstBit;
    int i = 0;
    for (; i < count - 2; i += 3) {
      long three = (long) WORD.get(bytes, at >>> 3) >>> (at & 7);
      values[i] = Float.intBitsToFloat(((int) three & mask) ^ flipped);
      values[i + 1] = Float.intBitsToFloat(((int) (three >>> width) & mask) ^ flipped);
      values[i + 2] = Float.intBitsToFloat(((int) (three >>> (2 * width)) & mask) ^ flipped);
      at += 3 * width;
    }
    for (; i < count; i++) {
      long one = (long) WORD.get(bytes, at >>> 3) >>> (at & 7);
      values[i] = Float.intBitsToFloat(((int) one & mask) ^ flipped);
      at += width;
    }
    scale(values, count, Float.intBitsToFloat(flipped), step);
  }

  private static void scale(float[] values, int count, float zero, float step) {
    for (int i = 0; i < count; i++) {
      values[i] = (values[i] - zero) * step;
    }
  }

  private float[] line(int line) {
    return line < planes.rows() ? planes.re(line) : planes.im(line - planes.rows());
  }
}
