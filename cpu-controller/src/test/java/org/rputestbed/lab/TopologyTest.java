package org.rputestbed.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;

class TopologyTest {
  private static Topology local(int agents, Shape shape, int antennas) {
    return Topology.of(LocalLab.standIn(agents).withShape(shape), antennas);
  }

  private static Board board(String name, Integer antennas, String parent, Double weight) {
    return new Board(name, Endpoint.loopback(0), Endpoint.loopback(0), 0, antennas, parent, weight);
  }

  private static Topology tree(int antennas, Board... boards) {
    return Topology.of(new Lab(List.of(boards), Shape.TREE, LabKey.NONE, null, null), antennas);
  }

  private static String parents(Topology topology) {
    return topology.nodes().stream()
        .map(
            node ->
                node.name() + "<" + (node.parent() < 0 ? "" : topology.node(node.parent()).name()))
        .collect(Collectors.joining(" "))
        .replace("rpu-", "");
  }

  @Test
  void theFirstAgentsTakeTheRemainder() {
    assertThat(local(4, Shape.CHAIN, 26).nodes())
        .extracting(Topology.Node::antennas)
        .containsExactly(7, 7, 6, 6);
    assertThat(local(3, Shape.CHAIN, 2).nodes())
        .extracting(Topology.Node::antennas)
        .containsExactly(1, 1, 0);
  }

  @Test
  void boardsWithoutACountShareWhatTheOthersLeave() {
    Board[] boards = {
      board("a", null, null, null), board("b", 10, "a", null), board("c", null, "a", null)
    };
    assertThat(tree(15, boards).nodes())
        .extracting(Topology.Node::firstAntenna)
        .containsExactly(0, 3, 13);
    assertThatThrownBy(() -> tree(9, boards)).hasMessageContaining("10 antennas but the run has 9");
  }

  @ParameterizedTest
  @CsvSource({
    "CHAIN, 1< 2<1 3<2 4<3 5<4, 4",
    "RING, 1< 2<1 3<2 4<3 5<4, 5",
    "TREE, 1< 2<1 3<1 4<2 5<2, 4",
    "STAR, 1< 2<1 3<1 4<1 5<1, 4"
  })
  void eachShapeIsWiredAsTheDesignSays(Shape shape, String parents, int links) {
    assertThat(parents(local(5, shape, 5))).isEqualTo(parents);
    assertThat(local(5, shape, 5).edges()).hasSize(links);
  }

  @ParameterizedTest
  @CsvSource({
    "CHAIN, rpu-1, 2< 3<2 4<3 5<4",
    "CHAIN, rpu-3, 1< 2<1 4<2 5<4",
    "TREE, rpu-2, 1< 3<1 4<1 5<1",
    "TREE, rpu-1, 2< 3<2 4<2 5<2",
    "STAR, rpu-1, 2< 3<2 4<2 5<2"
  })
  void aLostBoardIsWiredAroundAndTheOthersKeepTheirAntennas(
      Shape shape, String lost, String parents) {
    Topology rest = local(5, shape, 10).without(lost);
    assertThat(parents(rest)).isEqualTo(parents);
    assertThat(rest.antennas()).isEqualTo(8);
    assertThat(rest.node(3).firstAntenna()).isEqualTo(8);
  }

  @Test
  void theChildrenOfALostBoardShareItsWeight() {
    Topology whole =
        tree(
            3,
            board("root", 0, null, null),
            board("a", 1, "root", 1.0),
            board("bus", 0, "root", 3.0),
            board("b", 1, "bus", 2.0),
            board("c", 1, "bus", 1.0));
    Topology rest = whole.without("bus");
    assertThat(IntStream.range(1, 4).mapToDouble(rest::weight).toArray())
        .containsExactly(new double[] {0.25, 0.5, 0.25}, within(1e-12));
  }

  @Test
  void theExampleOfThePapersSubArraysIsATreeOfBuses() {
    Topology topology = Topology.of(LabFile.read(Path.of("../examples/sub-arrays.yaml")), 128);
    assertThat(topology.nodes())
        .extracting(Topology.Node::antennas)
        .containsExactly(0, 0, 32, 32, 0, 32, 32);
    assertThat(topology.pathWeight(2)).isEqualTo(0.25);
  }
}
