package org.rputestbed.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.wire.v1.Frame;

/**
 * Cuts the byte stream into frames. A length above the current limit is refused before any of the
 * frame is buffered. A frame's {@code bytes} fields point into a buffer that is used again, so they
 * are valid only until the next handler returns.
 */
final class FrameDecoder extends ByteToMessageDecoder {
  private volatile int maxFrameBytes = Limits.HANDSHAKE_FRAME_BYTES;
  private boolean broken;

  /**
   * Protobuf parses in place only from an array; given a socket's buffer it would make a new one.
   */
  private byte[] frame = new byte[0];

  void allow(int frameBytes) {
    maxFrameBytes = frameBytes;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (broken) {
      in.skipBytes(in.readableBytes());
      return;
    }
    if (in.readableBytes() < Integer.BYTES) {
      return;
    }
    long length = in.getUnsignedInt(in.readerIndex());
    if (length > maxFrameBytes) {
      throw giveUp(
          in,
          "a frame of "
              + length
              + " bytes where at most "
              + maxFrameBytes
              + " are allowed; is the other end an RPU testbed program?");
    }
    if (in.readableBytes() < Integer.BYTES + length) {
      return;
    }
    int start = in.readerIndex() + Integer.BYTES;
    int end = start + (int) length;
    in.readerIndex(end);
    Frame parsed;
    try {
      Frame ofBatch = parseInPlace(in, start, end);
      parsed = ofBatch != null ? ofBatch : Frame.parseFrom(copied(in, start, end));
    } catch (IOException e) {
      throw giveUp(in, "a frame that is not protobuf");
    }
    context.fireChannelRead(parsed);
  }

  /**
   * A batch's frame is a short header and then its numbers, which can stay in the socket's buffer.
   * Returns null for a frame of any other layout.
   */
  private @Nullable Frame parseInPlace(ByteBuf in, int start, int end) throws IOException {
    int tag = end - start < 2 ? 0 : in.getByte(start);
    if (tag != tagOf(Frame.INJECT_FIELD_NUMBER) && tag != tagOf(Frame.ESTIMATE_FIELD_NUMBER)) {
      return null;
    }
    int at = start + 2 + in.getByte(start + 1);
    if (at < start + 2 || at > end) {
      return null;
    }
    Frame.Builder parsed = Frame.newBuilder().mergeFrom(copied(in, start, at));
    while (at < end) {
      tag = in.getByte(at++);
      int size = 0;
      boolean more = true;
      for (int shift = 0; more && shift < 28 && at < end; shift += 7) {
        byte digit = in.getByte(at++);
        size |= (digit & 0x7F) << shift;
        more = digit < 0;
      }
      if (more || size > end - at) {
        return null;
      }
      ByteString numbers = UnsafeByteOperations.unsafeWrap(in.nioBuffer(at, size));
      if (tag == tagOf(Frame.NOTE_FIELD_NUMBER)) {
        parsed.setNote(numbers);
      } else if (tag == tagOf(Frame.VALUES_FIELD_NUMBER)) {
        parsed.setValues(numbers);
      } else {
        return null;
      }
      at += size;
    }
    return parsed.build();
  }

  private static int tagOf(int field) {
    return field << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  }

  private CodedInputStream copied(ByteBuf in, int start, int end) {
    int length = end - start;
    if (frame.length < length) {
      frame = new byte[Math.min(maxFrameBytes, length + length / 4)];
    }
    in.getBytes(start, frame, 0, length);
    CodedInputStream input = UnsafeByteOperations.unsafeWrap(frame, 0, length).newCodedInput();
    input.enableAliasing(true);
    return input;
  }

  private LinkException giveUp(ByteBuf in, String what) {
    broken = true;
    in.skipBytes(in.readableBytes());
    return LinkException.badMessage(what);
  }
}
