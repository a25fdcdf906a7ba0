package org.rputestbed.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Lab;
import org.rputestbed.plot.Heading;
import org.rputestbed.plot.Numbers;
import org.rputestbed.plot.Pen;
import org.rputestbed.plot.Svg;
import org.rputestbed.plot.Svg.Anchor;
import org.rputestbed.result.RunResult;
import org.rputestbed.result.RunResult.Link;
import org.rputestbed.text.Words;

/**
 * The boards of a run as an outline, one row each, with the load of the link above each board
 * beside it. Rows cannot collide, whatever the names and however many boards there are.
 */
final class TopologyDiagram {
  private static final int ROW = 26;
  private static final int INDENT = 18;
  private static final int BAR = 90;
  private static final int COLUMN = 160;

  private record Node(String name, String label, int row, int depth, @Nullable Node parent) {}

  private final RunResult run;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final List<Link> shortcuts;
  private final long busiest;

  TopologyDiagram(RunResult run) {
    this.run = run;
    place(new Node(Lab.CONTROLLER, Lab.CONTROLLER, 0, 0, null));
    shortcuts =
        run.links().stream()
            .filter(link -> !isParent(link.from(), link.to()) && !isParent(link.to(), link.from()))
            .toList();
    busiest = run.links().stream().mapToLong(Link::wireBytes).reduce(1, Math::max);
  }

  private void place(Node node) {
    if (nodes.putIfAbsent(node.name(), node) != null) {
      return;
    }
    List<RunResult.Agent> children =
        run.agents().stream()
            .filter(
                agent ->
                    Objects.requireNonNullElse(agent.parent(), Lab.CONTROLLER).equals(node.name()))
            .toList();
    for (RunResult.Agent child : children) {
      String antennas = child.antennas() == 0 ? "bus" : Words.count(child.antennas(), "antenna");
      int depth = node.depth() + (children.size() > 1 ? 1 : 0);
      place(
          new Node(child.name(), child.name() + " (" + antennas + ")", nodes.size(), depth, node));
    }
  }

  private boolean isParent(String parent, String child) {
    Node node = nodes.get(child);
    return node != null && node.parent() != null && node.parent().name().equals(parent);
  }

  /** The diagram of a run that answered at least one vector. */
  String toSvg(String conditions) {
    double labels =
        DoubleStream.concat(
                nodes.values().stream()
                    .mapToDouble(node -> x(node) + 12 + Svg.widthOf(node.label())),
                shortcuts.stream().mapToDouble(link -> Svg.MARGIN + Svg.widthOf(label(link))))
            .max()
            .orElseThrow();
    double width = Math.max(600, labels + 16 + 2 * COLUMN);
    double down = width - 2 * COLUMN;
    double up = width - COLUMN;
    var svg = new Svg(width, new Heading("Wire bytes per vector on each link", conditions));
    double top = svg.top() + 14;
    svg.text(down, top + 4.5, Anchor.START, Svg.MUTED, "from its parent");
    svg.text(up, top + 4.5, Anchor.START, Svg.MUTED, "to its parent");
    for (Node node : nodes.values()) {
      Node parent = node.parent();
      double y = top + node.row() * ROW;
      if (parent != null) {
        svg.stroke(
            Svg.MUTED, 1.5, "", x(parent), top + parent.row() * ROW, x(parent), y, x(node), y);
        drawLoad(svg, down, y, parent.name(), node.name(), Pen.of(0));
        drawLoad(svg, up, y, node.name(), parent.name(), Pen.of(1));
      }
    }
    double y = top + nodes.size() * ROW;
    for (Link link : shortcuts) {
      Node from = nodes.get(link.from());
      Node to = nodes.get(link.to());
      // The other direction carries heartbeats only, and gets no arrow.
      if (from != null && to != null && link.payloadBytes() > 0) {
        drawShortcut(svg, x(from), top + from.row() * ROW, x(to), top + to.row() * ROW);
      }
      svg.text(Svg.MARGIN, y + 4.5, Anchor.START, Svg.INK, label(link));
      drawLoad(svg, down, y, link.from(), link.to(), Pen.of(2));
      y += ROW;
    }
    for (Node node : nodes.values()) {
      double middle = top + node.row() * ROW;
      svg.circle(x(node), middle, 5, node.parent() == null ? Svg.INK : "#fff", Svg.INK);
      svg.text(x(node) + 12, middle + 4.5, Anchor.START, Svg.INK, node.label());
    }
    return svg.finish(y);
  }

  private double x(Node node) {
    return Svg.MARGIN + (shortcuts.isEmpty() ? 6 : 26) + (double) node.depth() * INDENT;
  }

  private static String label(Link link) {
    return link.from() + " → " + link.to();
  }

  private static void drawShortcut(Svg svg, double fromX, double fromY, double toX, double toY) {
    String colour = Pen.of(2).colour();
    svg.stroke(colour, 1.5, "", fromX, fromY, Svg.MARGIN, fromY, Svg.MARGIN, toY, toX - 12, toY);
    svg.polygon(colour, colour, toX - 7, toY, toX - 13, toY - 3, toX - 13, toY + 3);
  }

  private void drawLoad(Svg svg, double x, double y, String from, String to, Pen pen) {
    for (Link link : run.links()) {
      if (link.from().equals(from) && link.to().equals(to)) {
        double length = (double) BAR * link.wireBytes() / busiest;
        double load = (double) link.wireBytes() / run.vectors();
        svg.bar(x, y, length, pen.colour());
        String text = load > 0 && load < 0.01 ? "< 0.01" : Numbers.rounded(load);
        svg.text(x + length + 6, y + 4.5, Anchor.START, Svg.INK, text);
      }
    }
  }
}
