package org.rputestbed.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;
import org.rputestbed.wire.v1.Frame;

/**
 * Cuts the byte stream into frames. A length above the current limit is refused before any of the
 * frame is buffered. A frame's {@code bytes} fields point into an array that is used again, so they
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
    if (frame.length < length) {
      frame = new byte[(int) Math.min(maxFrameBytes, length + length / 4)];
    }
    in.skipBytes(Integer.BYTES).readBytes(frame, 0, (int) length);
    CodedInputStream input =
        UnsafeByteOperations.unsafeWrap(frame, 0, (int) length).newCodedInput();
    input.enableAliasing(true);
    try {
      context.fireChannelRead(Frame.parseFrom(input));
    } catch (IOException e) {
      throw giveUp(in, "a frame that is not protobuf");
    }
  }

  private LinkException giveUp(ByteBuf in, String what) {
    broken = true;
    in.skipBytes(in.readableBytes());
    return LinkException.badMessage(what);
  }
}
