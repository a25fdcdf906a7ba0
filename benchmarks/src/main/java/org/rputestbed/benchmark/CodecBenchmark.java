package org.rputestbed.benchmark;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.planes.Planes;
import org.rputestbed.wire.Codec;

/** A batch of estimates to a socket's buffer and back. An operation is one vector. */
@State(Scope.Thread)
@OperationsPerInvocation(Inputs.VECTORS)
@SuppressWarnings("NullAway.Init") // JMH calls prepare first.
public class CodecBenchmark {
  @Param({"32", "16", "9"})
  int bits;

  private final Planes estimate = Inputs.noise(Inputs.USERS, Inputs.VECTORS);
  private Codec codec;
  private ByteBuffer buffer;
  private ByteString encoded;

  @Setup
  public void prepare() {
    codec = new Codec(bits, KernelChoice.quantizerBeside(KernelChoice.AUTO.load()));
    buffer = ByteBuffer.allocateDirect(codec.of(estimate).bytes()).order(ByteOrder.LITTLE_ENDIAN);
    encoded = UnsafeByteOperations.unsafeWrap(encode().duplicate().clear());
  }

  @Benchmark
  public ByteBuffer encode() {
    codec.of(estimate).writeTo(buffer.clear());
    return buffer;
  }

  @Benchmark
  public Planes decode() {
    codec.read(encoded, estimate);
    return estimate;
  }
}
