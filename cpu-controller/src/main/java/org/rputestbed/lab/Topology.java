package org.rputestbed.lab;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rputestbed.input.BadInputException;

/** The boards of one run as a tree, each with its antennas. Boards are named by their index. */
public final class Topology {
  /**
   * One board's place.
   *
   * @param parent -1 at the root
   * @param share its weight as the lab file gave it, or null to go by antennas
   */
  public record Node(
      Board board, int firstAntenna, int antennas, int parent, @Nullable Double share) {
    public String name() {
      return board.name();
    }
  }

  /** An estimate link. The first board opens it. */
  public record Edge(int from, int to) {}

  private final List<Node> nodes;
  private final Shape shape;
  private final List<List<Integer>> children = new ArrayList<>();
  private final int[] antennasBehind;
  private final int root;

  private Topology(List<Node> nodes, Shape shape) {
    this.nodes = List.copyOf(nodes);
    this.shape = shape;
    this.antennasBehind = new int[nodes.size()];
    nodes.forEach(node -> children.add(new ArrayList<>()));
    int top = 0;
    for (int i = 0; i < nodes.size(); i++) {
      if (nodes.get(i).parent() < 0) {
        top = i;
      } else {
        children.get(nodes.get(i).parent()).add(i);
      }
      for (int above : pathToRoot(i)) {
        antennasBehind[above] += nodes.get(i).antennas();
      }
    }
    this.root = top;
  }

  /** Wires a lab in its shape and splits the antennas in the boards' order. */
  public static Topology of(Lab lab, int antennas) {
    return of(lab, shares(lab.boards(), antennas));
  }

  /** Wires a lab in its shape, for a question that no antenna matters to. */
  public static Topology ofLinks(Lab lab) {
    return of(lab, new int[lab.boards().size()]);
  }

  private static Topology of(Lab lab, int[] antennas) {
    List<Board> boards = lab.boards();
    List<String> names = boards.stream().map(Board::name).toList();
    boolean given =
        lab.shape() == Shape.TREE && boards.stream().anyMatch(board -> board.parent() != null);
    List<Node> nodes = new ArrayList<>();
    int firstAntenna = 0;
    for (int i = 0; i < boards.size(); i++) {
      Board board = boards.get(i);
      int parent = given ? names.indexOf(board.parent()) : parentIn(lab.shape(), i);
      nodes.add(new Node(board, firstAntenna, antennas[i], parent, given ? board.weight() : null));
      firstAntenna += antennas[i];
    }
    if (nodes.stream().filter(node -> node.parent() < 0).count() != 1) {
      throw new BadInputException(
          "a tree needs one root, and a known parent for every other board");
    }
    return new Topology(nodes, lab.shape());
  }

  private static int parentIn(Shape shape, int index) {
    return switch (shape) {
      case CHAIN, RING -> index - 1;
      case TREE -> Math.floorDiv(index - 1, 2);
      case STAR -> index == 0 ? -1 : 0;
    };
  }

  private static int[] shares(List<Board> boards, int antennas) {
    int fixed =
        boards.stream()
            .map(Board::antennas)
            .filter(Objects::nonNull)
            .mapToInt(Integer::intValue)
            .sum();
    int open = (int) boards.stream().filter(board -> board.antennas() == null).count();
    if (fixed > antennas || (open == 0 && fixed < antennas)) {
      throw new BadInputException(
          "the lab file gives its boards "
              + fixed
              + " antennas but the run has "
              + antennas
              + "; change --antennas or the lab file");
    }
    int[] shares = new int[boards.size()];
    int filled = 0;
    for (int i = 0; i < shares.length; i++) {
      Integer own = boards.get(i).antennas();
      shares[i] = own != null ? own : (antennas - fixed + open - 1 - filled++) / open;
    }
    return shares;
  }

  /**
   * The tree without one board; the others keep their antennas. Its children go to its parent and
   * share its weight. A lost root's first child takes its place.
   */
  public Topology without(String name) {
    int lost =
        IntStream.range(0, size())
            .filter(i -> node(i).name().equals(name))
            .findFirst()
            .orElseThrow();
    int heir = lost == root ? children(lost).get(0) : node(lost).parent();
    boolean weighted =
        Stream.concat(children(lost).stream(), children(heir).stream())
            .anyMatch(i -> node(i).share() != null);
    List<Node> rest = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      Node node = node(i);
      int parent = node.parent() == lost ? (i == heir ? -1 : heir) : node.parent();
      Double share = node.share();
      if (weighted && parent == heir) {
        // The part of the whole estimate that came through this board stays what it was.
        share = pathWeight(i);
      }
      if (i != lost) {
        rest.add(
            new Node(
                node.board(),
                node.firstAntenna(),
                node.antennas(),
                parent > lost ? parent - 1 : parent,
                share));
      }
    }
    return new Topology(rest, shape);
  }

  public Shape shape() {
    return shape;
  }

  public int size() {
    return nodes.size();
  }

  public List<Node> nodes() {
    return nodes;
  }

  public Node node(int index) {
    return nodes.get(index);
  }

  public int root() {
    return root;
  }

  public List<Integer> children(int index) {
    return Collections.unmodifiableList(children.get(index));
  }

  public int antennas() {
    return antennasBehind[root];
  }

  /** The antennas of a board and all below it. */
  public int antennasBehind(int index) {
    return antennasBehind[index];
  }

  /** The antennas along the path from the root to a board, without its own. */
  public int antennasBefore(int index) {
    return pathToRoot(index).stream().skip(1).mapToInt(above -> node(above).antennas()).sum();
  }

  /** The links on the longest path from the root. */
  public int depth() {
    return IntStream.range(0, size()).map(i -> pathToRoot(i).size() - 1).max().orElse(0);
  }

  public boolean branches() {
    return children.stream().anyMatch(below -> below.size() > 1);
  }

  /** A board's weight among its siblings, whose weights sum to 1. */
  public double weight(int index) {
    if (index == root) {
      return 1;
    }
    List<Integer> siblings = children(node(index).parent());
    double sum = siblings.stream().mapToDouble(this::share).sum();
    return sum > 0 ? share(index) / sum : 1.0 / siblings.size();
  }

  /** The product of the weights from the root down to a board. */
  public double pathWeight(int index) {
    return pathToRoot(index).stream().mapToDouble(this::weight).reduce(1, (a, b) -> a * b);
  }

  /** Every link between two boards. A ring of two has only one. */
  public List<Edge> edges() {
    List<Edge> edges = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      if (i != root) {
        edges.add(new Edge(node(i).parent(), i));
      }
    }
    if (shape == Shape.RING && size() > 2) {
      edges.add(new Edge(size() - 1, root));
    }
    return edges;
  }

  private double share(int index) {
    return Objects.requireNonNullElse(node(index).share(), (double) antennasBehind[index]);
  }

  private List<Integer> pathToRoot(int index) {
    List<Integer> path = new ArrayList<>();
    for (int at = index; at >= 0; at = node(at).parent()) {
      if (path.size() == size()) {
        throw new BadInputException(
            "the parents of " + node(at).name() + " form a cycle; a tree needs a root");
      }
      path.add(at);
    }
    return path;
  }
}
