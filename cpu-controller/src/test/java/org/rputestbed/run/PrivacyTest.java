package org.rputestbed.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.Shape;
import org.rputestbed.planes.Planes;
import org.rputestbed.signal.Block;

/** Looks for each antenna's channel row and samples in every byte that crosses each connection. */
@Timeout(120)
class PrivacyTest {
  private static final int AGENTS = 4;
  private static final int SHARE = 3;

  /** The antennas of which some value is in a stream, as a float32 or a float64 of either sign. */
  private static Set<Integer> antennasIn(List<ByteArrayOutputStream> streams, Blocks blocks) {
    Set<Double> seen = new HashSet<>();
    for (ByteArrayOutputStream stream : streams) {
      ByteBuffer bytes =
          ByteBuffer.wrap(Arrays.copyOf(stream.toByteArray(), stream.size() + 8))
              .order(ByteOrder.LITTLE_ENDIAN);
      for (int at = 0; at < stream.size(); at++) {
        seen.add((double) Math.abs(bytes.getFloat(at)));
        seen.add(Math.abs(bytes.getDouble(at)));
      }
    }
    Set<Integer> antennas = new TreeSet<>();
    for (Block block : blocks.all()) {
      for (int m = 0; m < blocks.antennas(); m++) {
        for (Planes planes : List.of(block.channel(), block.samples())) {
          for (int i = 0; i < planes.columns(); i++) {
            if (seen.contains((double) Math.abs(planes.re(m)[i]))
                && seen.contains((double) Math.abs(planes.im(m)[i]))) {
              antennas.add(m);
            }
          }
        }
      }
    }
    return antennas;
  }

  /** The row for zf shows that the search finds rows where they do cross. */
  @ParameterizedTest
  @CsvSource({
    "sdk-adaptive, CHAIN, 2, false",
    "bdk, TREE, 2, false",
    "vdk, RING, 2, false",
    "seq-mmse, CHAIN, 1, false",
    "gram-mmse, STAR, 1, false",
    "zf, CHAIN, 1, true"
  })
  void anAgentGetsOnlyItsOwnRowsAndNoneCrossAnEstimateLink(
      String receiver, Shape shape, int cycles, boolean forwards) throws IOException {
    Blocks blocks = Blocks.drawn(3, AGENTS * SHARE, 4, 4, 6, 0, 1);
    Lab lab = SharedAgents.lab(AGENTS, shape);
    List<Relay> controls = new ArrayList<>();
    List<Relay> links = new ArrayList<>();
    for (Board board : lab.boards()) {
      controls.add(new Relay(board.address().port(), true));
      links.add(new Relay(board.address().port(), true));
    }
    Estimates.of(
        SharedAgents.with(
            lab,
            i ->
                new Board(
                    "rpu-" + i,
                    controls.get(i).address(),
                    links.get(i).address(),
                    0,
                    null,
                    null,
                    null)),
        SharedAgents.settings(receiver).cycles(cycles),
        blocks);

    for (int i = 1; i < AGENTS; i++) {
      assertThat(antennasIn(controls.get(i).recorded, blocks))
          .containsExactly(SHARE * i, SHARE * i + 1, SHARE * i + 2);
      assertThat(links.get(i).recorded).isNotEmpty();
      assertThat(antennasIn(links.get(i).recorded, blocks))
          .hasSize(forwards ? SHARE * (AGENTS - i) : 0);
    }
    // The root's relay also carries its link to the controller.
    assertThat(antennasIn(controls.get(0).recorded, blocks))
        .contains(0, 1, 2)
        .hasSize(forwards ? SHARE * AGENTS : SHARE);
    assertThat(antennasIn(links.get(0).recorded, blocks)).isEmpty();
    for (int i = 0; i < AGENTS; i++) {
      controls.get(i).close();
      links.get(i).close();
    }
  }
}
