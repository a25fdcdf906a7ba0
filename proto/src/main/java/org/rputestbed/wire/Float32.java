package org.rputestbed.wire;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import org.rputestbed.planes.Planes;

/** Part of a matrix on the wire as little-endian float32: real rows, then imaginary rows. */
public record Float32(Planes planes, int firstRow, int rows, int firstColumn, int columns)
    implements Payload {

  /** A whole matrix. */
  public static Float32 of(Planes planes) {
    return new Float32(planes, 0, planes.rows(), 0, planes.columns());
  }

  /** Fills a whole matrix, and refuses bytes of any other size. */
  public static void read(ByteString bytes, Planes into) {
    read(bytes, into, 0, into.columns());
  }

  /** Fills some columns of a matrix, and refuses bytes of any other size. */
  public static void read(ByteString bytes, Planes into, int firstColumn, int columns) {
    FloatBuffer in = sized(bytes, 2L * Float.BYTES * into.rows() * columns).asFloatBuffer();
    for (int row = 0; row < into.rows(); row++) {
      in.get(into.re(row), firstColumn, columns);
    }
    for (int row = 0; row < into.rows(); row++) {
      in.get(into.im(row), firstColumn, columns);
    }
  }

  static ByteBuffer sized(ByteString bytes, long expected) {
    if (bytes.size() != expected) {
      throw LinkException.badMessage(
          bytes.size() + " bytes of numbers where " + expected + " belong");
    }
    return bytes.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public int bytes() {
    return 2 * Float.BYTES * rows * columns;
  }

  @Override
  public void writeTo(ByteBuffer out) {
    FloatBuffer floats = out.asFloatBuffer();
    for (int row = firstRow; row < firstRow + rows; row++) {
      floats.put(planes.re(row), firstColumn, columns);
    }
    for (int row = firstRow; row < firstRow + rows; row++) {
      floats.put(planes.im(row), firstColumn, columns);
    }
  }
}
