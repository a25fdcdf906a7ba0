package org.rputestbed.wire;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteOrder;
import org.rputestbed.wire.v1.Frame;

/**
 * Writes a length and a frame. Protobuf allows fields in any order, so the two bulk fields are
 * appended to the small generated header and never pass through a {@code ByteString}.
 */
final class FrameEncoder {
  private FrameEncoder() {}

  static ByteBuf encode(ByteBufAllocator allocator, Frame header, Payload note, Payload values) {
    byte[] head = header.toByteArray();
    int length = head.length + fieldBytes(note) + fieldBytes(values);
    ByteBuf out = allocator.ioBuffer(Integer.BYTES + length);
    try {
      out.writeInt(length).writeBytes(head);
      append(out, Frame.NOTE_FIELD_NUMBER, note);
      append(out, Frame.VALUES_FIELD_NUMBER, values);
      return out;
    } catch (RuntimeException e) {
      out.release();
      throw e;
    }
  }

  private static int fieldBytes(Payload payload) {
    int bytes = payload.bytes();
    return bytes == 0 ? 0 : 1 + CodedOutputStream.computeUInt32SizeNoTag(bytes) + bytes;
  }

  private static void append(ByteBuf out, int field, Payload payload) {
    int bytes = payload.bytes();
    if (bytes == 0) {
      return;
    }
    out.writeByte(field << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED);
    int rest = bytes;
    for (; rest >= 0x80; rest >>>= 7) {
      out.writeByte((rest & 0x7F) | 0x80);
    }
    out.writeByte(rest);
    payload.writeTo(out.nioBuffer(out.writerIndex(), bytes).order(ByteOrder.LITTLE_ENDIAN));
    out.writerIndex(out.writerIndex() + bytes);
  }
}
