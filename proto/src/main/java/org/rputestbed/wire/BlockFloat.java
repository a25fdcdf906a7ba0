package org.rputestbed.wire;

import com.google.protobuf.ByteString;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.rputestbed.planes.Planes;
import org.rputestbed.planes.Quantizer;

/**
 * A matrix on the wire in block floating point: one exponent byte for each group of rows, then all
 * mantissas, packed. Encoding what was decoded gives the same bytes, so an estimate that is only
 * passed on loses nothing more.
 */
record BlockFloat(Planes planes, int bits, Quantizer quantizer) implements Payload {
  /** Short rows share an exponent, so that exponents stay a small part of the bytes. */
  private static final int MIN_GROUP_VALUES = 16;

  private static final int MIN_EXPONENT = -100;

  /** Marks a group with a NaN or an infinity, so that rounding cannot hide divergence. */
  private static final int NOT_FINITE = 127;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  /** One thread's working space. */
  private static final class Scratch {
    private byte[] bytes = {};
    private long[] pairs = {};

    /** With room for four more mantissas, and a whole word after them. */
    byte[] bytes(int length) {
      if (bytes.length < length + 2 * Long.BYTES) {
        bytes = new byte[length + 2 * Long.BYTES];
      }
      return bytes;
    }

    long[] pairs(int columns) {
      if (pairs.length < Planes.padded(columns) / 2) {
        pairs = new long[Planes.padded(columns) / 2];
      }
      return pairs;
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
    long[] pairs = scratch.pairs(columns);
    int groups = groups(rows, columns);
    Arrays.fill(bytes, 0, groups, (byte) MIN_EXPONENT);
    for (int line = 0; line < 2 * rows; line++) {
      int group = line % rows / perGroup;
      int exponent = Math.getExponent(quantizer.peak(line(line), columns));
      bytes[group] = (byte) Math.max(bytes[group], Math.min(NOT_FINITE, exponent));
    }
    int at = groups * Byte.SIZE;
    for (int line = 0; line < 2 * rows; line++) {
      int exponent = bytes[line % rows / perGroup];
      (exponent == NOT_FINITE ? Quantizer.PLAIN : quantizer)
          .round(line(line), columns, Math.scalb(1f, bits - 2 - exponent), bits, pairs);
      pack(pairs, columns, bits, bytes, at);
      at += columns * bits;
    }
    out.put(bytes, 0, bytes());
  }

  /** Four mantissas at a time, and without a branch. */
  private static void pack(long[] pairs, int count, int bits, byte[] bytes, int firstBit) {
    int at = firstBit >>> 3;
    int used = firstBit & 7;
    long pending = bytes[at] & ((1 << used) - 1);
    for (int pair = 0; pair < (count + 1) / 2; pair += 2) {
      long four = pairs[pair] | pairs[pair + 1] << (2 * bits);
      WORD.set(bytes, at, pending | four << used);
      used += 4 * bits;
      at += used >>> 3;
      used &= 7;
      pending = four >>> 1 >>> (4 * bits - 1 - used); // One shift of 64 would be none.
    }
    bytes[at] = (byte) pending;
  }

  /** Fills the matrix, and refuses bytes of any other size. */
  void read(ByteString encoded) {
    int rows = planes.rows();
    int columns = planes.columns();
    int perGroup = rowsPerGroup(columns);
    ByteBuffer in = Float32.sized(encoded, bytes());
    Scratch scratch = SCRATCH.get();
    byte[] bytes = scratch.bytes(bytes());
    long[] pairs = scratch.pairs(columns);
    in.get(bytes, 0, bytes());
    int at = groups(rows, columns) * Byte.SIZE;
    for (int line = 0; line < 2 * rows; line++) {
      int exponent = bytes[line % rows / perGroup];
      float step = exponent == NOT_FINITE ? Float.NaN : Math.scalb(1f, exponent - (bits - 2));
      unpack(bytes, at, columns, bits, pairs);
      quantizer.restore(pairs, columns, step, bits, line(line));
      at += columns * bits;
    }
  }

  private static void unpack(byte[] bytes, int firstBit, int count, int bits, long[] pairs) {
    int at = firstBit;
    for (int pair = 0; pair < (count + 1) / 2; pair++) {
      pairs[pair] = (long) WORD.get(bytes, at >>> 3) >>> (at & 7);
      at += 2 * bits;
    }
  }

  private float[] line(int line) {
    return line < planes.rows() ? planes.re(line) : planes.im(line - planes.rows());
  }
}
