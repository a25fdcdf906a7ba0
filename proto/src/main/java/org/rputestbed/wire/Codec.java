package org.rputestbed.wire;

import com.google.protobuf.ByteString;
import org.rputestbed.api.Internal;
import org.rputestbed.planes.Planes;
import org.rputestbed.planes.Quantizer;

/** Writes and reads the matrices of a {@link LinkEncoding}, with the quantizer that is given. */
@Internal
public record Codec(int bits, Quantizer quantizer) {
  public Payload of(Planes planes) {
    return bits == Float.SIZE ? Float32.of(planes) : new BlockFloat(planes, bits, quantizer);
  }

  /** The bytes of a matrix of this shape. */
  public int bytes(int rows, int columns) {
    return bits == Float.SIZE
        ? 2 * Float.BYTES * rows * columns
        : BlockFloat.bytes(rows, columns, bits);
  }

  /** Fills a matrix, and refuses bytes of any other size. */
  public void read(ByteString bytes, Planes into) {
    if (bits == Float.SIZE) {
      Float32.read(bytes, into);
    } else {
      new BlockFloat(into, bits, quantizer).read(bytes);
    }
  }
}
