package org.rputestbed.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rputestbed.kernel.KernelChoice;
import org.rputestbed.receiver.Exchange;
import org.rputestbed.receiver.Receiver;
import org.rputestbed.wire.LinkException;
import org.rputestbed.wire.v1.BatchId;
import org.rputestbed.wire.v1.Estimate;
import org.rputestbed.wire.v1.Frame;
import org.rputestbed.wire.v1.Inject;
import org.rputestbed.wire.v1.Peer;
import org.rputestbed.wire.v1.Role;
import org.rputestbed.wire.v1.Setup;

class PipelineTest {
  private static final BatchId BATCH =
      BatchId.newBuilder().setVectors(1).setBlockVectors(1).build();

  /**
   * The middle of a chain, with one antenna and one user: peer 0 is its parent, peer 1 its child.
   */
  private static Setup.Builder middle(String receiver) {
    Peer peer = Peer.newBuilder().setName("p").build();
    Role.Builder role =
        Role.newBuilder()
            .setParent(0)
            .setSink(0)
            .addChildren(1)
            .setPathWeight(1)
            .addFeeds(Role.Feed.newBuilder().setPeer(1).setWeight(1).setAntennas(1));
    return Setup.newBuilder()
        .setReceiver(receiver)
        .setModulation("16qam")
        .setUsers(1)
        .setTotalAntennas(3)
        .setOwnAntennas(1)
        .setCycles(1)
        .setSnr(1)
        .setLinkBits(32)
        .setBlockLength(2)
        .setBatch(1)
        .setWindow(2)
        .setDeadlineMillis(1000)
        .setHeartbeatMillis(100)
        .addPeers(peer)
        .addPeers(peer)
        .addRoles(role);
  }

  private static ByteString ones(int bytes) {
    byte[] values = new byte[bytes];
    Arrays.fill(values, (byte) 0x3f);
    return ByteString.copyFrom(values);
  }

  private static Frame inject(BatchId id) {
    return Frame.newBuilder()
        .setInject(Inject.newBuilder().setBatch(id))
        .setNote(ones(8))
        .setValues(ones(8))
        .build();
  }

  private static Frame estimate(boolean down, int noteBytes) {
    return Frame.newBuilder()
        .setEstimate(Estimate.newBuilder().setBatch(BATCH).setCycle(1).setDown(down))
        .setNote(ones(noteBytes))
        .setValues(ones(8))
        .build();
  }

  /** One batch through the middle of a chain, as the fuzzer takes it. */
  static byte[] session(Receiver receiver) throws IOException {
    Setup setup = middle(receiver.name()).build();
    Assignment assignment = new Assignment(setup);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Frame.newBuilder().setSetup(setup).build().writeDelimitedTo(bytes);
    inject(BATCH).writeDelimitedTo(bytes);
    Exchange exchange = assignment.place(0).exchange();
    if (assignment.passes().get(0).down()) {
      estimate(true, assignment.encoding().note(new double[exchange.down().note()]).bytes())
          .writeDelimitedTo(bytes);
    }
    estimate(
            false,
            assignment
                .encoding()
                .note(new double[assignment.place(0).fromFeeds().get(0).note()])
                .bytes())
        .writeDelimitedTo(bytes);
    return bytes.toByteArray();
  }

  private static Pipeline pipeline(Setup.Builder setup) {
    return new Pipeline(
        new Assignment(setup.build()),
        KernelChoice.PLAIN.load(),
        () -> Runnable::run,
        1,
        new PipelineFuzzer());
  }

  @Test
  void damagedFramesAreRefusedAndNeverCrashAnAgent() throws IOException {
    Random random = new Random(1);

    for (byte[] whole : PipelineFuzzer.seeds()) {
      assertThat(PipelineFuzzer.play(whole)).isPositive();
      for (int trial = 0; trial < 400; trial++) {
        byte[] damaged = whole.clone();
        damaged[random.nextInt(damaged.length)] =
            (byte) (random.nextBoolean() ? random.nextInt(4) : random.nextInt());
        PipelineFuzzer.play(damaged);
      }
    }
  }

  static Stream<Arguments> badSetups() {
    return Stream.of(
        Arguments.of(middle("sdk").setUsers(0), "users is 0"),
        Arguments.of(middle("sdk").setOwnAntennas(-1), "own_antennas is -1"),
        Arguments.of(middle("sdk").setBatch(3), "batch is 3"),
        Arguments.of(middle("sdk").setSnr(Double.NaN), "snr is NaN"),
        Arguments.of(middle("sdk").setLinkBits(17), "links of 17 bits"),
        Arguments.of(middle("sdk").addRoles(Role.newBuilder().addChildren(2)), "child is 2"),
        Arguments.of(middle("zf").setCycles(2), "zf"),
        Arguments.of(middle("nothing"), "no receiver named 'nothing'"));
  }

  @ParameterizedTest
  @MethodSource("badSetups")
  void everySizeAndIndexOfASetupIsChecked(Setup.Builder setup, String message) {
    assertThatThrownBy(() -> new Assignment(setup.build()))
        .isInstanceOf(LinkException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aControllerThatIgnoresItsWindowCannotMakeTheAgentGrow() {
    Pipeline pipeline = pipeline(middle("sdk"));
    assertThatThrownBy(
            () ->
                IntStream.range(0, 100)
                    .forEach(
                        block ->
                            pipeline.onInject(inject(BATCH.toBuilder().setBlock(block).build()))))
        .hasMessageContaining("blocks in flight");
    Pipeline longBlocks = pipeline(middle("sdk").setBlockLength(1000));
    assertThatThrownBy(
            () ->
                IntStream.range(0, 1000)
                    .forEach(
                        offset ->
                            longBlocks.onInject(
                                inject(
                                    BATCH.toBuilder()
                                        .setBlockVectors(1000)
                                        .setOffset(offset)
                                        .build()))))
        .hasMessageContaining("than the window allows");
  }

  @Test
  void anEstimateFromTheWrongNeighbourIsRefused() {
    Pipeline pipeline = pipeline(middle("sdk"));
    assertThatThrownBy(() -> pipeline.onEstimate(1, estimate(true, 0)))
        .hasMessageContaining("not the parent");
    assertThatThrownBy(() -> pipeline.onEstimate(0, estimate(false, 0)))
        .hasMessageContaining("not a child");
  }
}
