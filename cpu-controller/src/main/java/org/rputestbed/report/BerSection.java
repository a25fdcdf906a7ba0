package org.rputestbed.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rputestbed.folder.Axis;
import org.rputestbed.folder.BytesPerVector;
import org.rputestbed.plot.Heading;
import org.rputestbed.plot.LineChart;
import org.rputestbed.plot.Quantity;
import org.rputestbed.plot.Series;
import org.rputestbed.plot.Series.Dot;
import org.rputestbed.text.Words;

/** The report's section on bit errors. */
final class BerSection {
  static final Quantity BER = new Quantity("Bit error rate", Quantity.Spacing.PROBABILITY);

  static final String INTERVALS =
      "Whiskers are 95% intervals that allow for errors clustering within a block; most are shorter"
          + " than a marker. A point with no errors is drawn at its upper bound, with an arrow.";

  private static final Quantity BYTES =
      new Quantity("Wire bytes per vector on the busiest link", Quantity.Spacing.LOGARITHMIC);

  private BerSection() {}

  static void write(Page page, View view) {
    if (view.cells().size() < 2 || view.cells().stream().allMatch(cell -> cell.ber().isEmpty())) {
      return;
    }
    page.section("Bit error rate");
    page.paragraph(INTERVALS + " Repeats with different seeds are pooled.");
    Axis x =
        view.firstOf("snr-db", "relaxation", "visible-users", "cycles", "users", "antennas")
            .or(view::longest)
            .orElse(null);
    for (Panel panel : View.firstFew(page, view.panels(x, Set.of()))) {
      namingGaps(panel).draw(page, "ber", "BER", BER, Cell::ber, List.of());
    }

    Axis spent =
        view.firstOf("cycles", "link-bits", "users", "antennas", "block-length", "agents")
            .orElse(null);
    List<Panel> trades = view.panels(spent, BandwidthSection.NO_BEARING);
    // Bytes are the same at every SNR and the like, so the middle one stands for them all.
    Map<String, String> middle = signalsOf(trades.get(trades.size() / 2));
    trades = trades.stream().filter(panel -> signalsOf(panel).equals(middle)).toList();
    for (Panel panel : View.firstFew(page, trades)) {
      drawAgainstBytes(page, namingGaps(panel));
    }
  }

  /** A plot that is published alone must still say that points are missing from it. */
  private static Panel namingGaps(Panel panel) {
    long gaps = panel.cells().filter(Cell::diverged).count();
    String note = "; diverged and not drawn: " + Words.count(gaps, "point");
    return gaps == 0
        ? panel
        : new Panel(panel.x(), panel.at(), panel.conditions() + note, panel.lines());
  }

  private static Map<String, String> signalsOf(Panel panel) {
    var at = new HashMap<>(panel.at());
    at.keySet().retainAll(BandwidthSection.NO_BEARING);
    return at;
  }

  private static void drawAgainstBytes(Page page, Panel panel) {
    var series = new ArrayList<Series>();
    for (Panel.Line line : panel.lines()) {
      List<Dot> dots = line.cells().stream().flatMap(cell -> trade(cell).stream()).toList();
      if (!dots.isEmpty()) {
        series.add(
            new Series(
                line.label(), panel.x() == null ? line.pen().markersOnly() : line.pen(), dots));
      }
    }
    if (series.stream().mapToInt(one -> one.dots().size()).sum() < 2) {
      return;
    }
    Axis x = panel.x();
    String along =
        x == null
            ? ""
            : "; along each line, %s to %s"
                .formatted(
                    Terms.phrase(x.name(), x.values().get(0)),
                    Terms.phrase(x.name(), x.values().get(x.values().size() - 1)));
    page.figure(
        panel.fileName("ber", "bytes"),
        new LineChart(
                new Heading("BER against bytes", panel.conditions() + along), BYTES, BER, series)
            .toSvg());
  }

  private static Optional<Dot> trade(Cell cell) {
    return cell.bytes(BytesPerVector::busiestLink)
        .flatMap(bytes -> cell.ber().map(ber -> new Dot(bytes.value(), ber)));
  }
}
