package org.rputestbed.wire;

import java.nio.ByteBuffer;

/** Numbers that write themselves straight into a frame's buffer, so they are copied only once. */
public interface Payload {
  /** No numbers. */
  Payload NONE = zeros(0);

  int bytes();

  /** Writes exactly {@link #bytes()} bytes to a little-endian buffer of that size. */
  void writeTo(ByteBuffer out);

  /** Filler for measuring a link. */
  static Payload zeros(int count) {
    byte[] zeros = new byte[count];
    return new Payload() {
      @Override
      public int bytes() {
        return count;
      }

      @Override
      public void writeTo(ByteBuffer out) {
        out.put(zeros);
      }
    };
  }
}
