package org.rputestbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rputestbed.folder.Axis;
import org.rputestbed.folder.BytesPerVector;
import org.rputestbed.plot.Heading;
import org.rputestbed.plot.Pen;
import org.rputestbed.plot.Quantity;
import org.rputestbed.plot.Reading;
import org.rputestbed.plot.RowChart;
import org.rputestbed.report.Panel.Reference;
import org.rputestbed.result.RunSettings;

/** The report's section on bytes. */
final class BandwidthSection {
  /** Options that change what the numbers are, and not how many cross a link. */
  static final Set<String> NO_BEARING =
      Set.of("snr-db", "visible-users", "relaxation", "modulation", "labels");

  /** Options that the calculated counts depend on. */
  static final Set<String> IN_THE_COUNTS = Set.of("users", "antennas", "cycles", "link-bits");

  private static final Quantity BYTES =
      new Quantity("Wire bytes per vector", Quantity.Spacing.AMOUNT);

  private static final List<Reference> COUNTS =
      List.of(
          new Reference(
              "paper's count: 2K reals per cycle",
              Pen.reference(""),
              BandwidthSection::papersCount),
          new Reference(
              "centralized: 2M reals", Pen.reference("5 4"), BandwidthSection::centralizedCount));

  private BandwidthSection() {}

  static double papersCount(RunSettings settings) {
    return 2.0 * settings.users() * settings.cycles() * settings.linkBits() / Byte.SIZE;
  }

  static double centralizedCount(RunSettings settings) {
    return 2.0 * settings.antennas() * settings.linkBits() / Byte.SIZE;
  }

  static void write(Page page, View view) {
    if (view.cells().stream().allMatch(cell -> cell.bytes(BytesPerVector::allLinks).isEmpty())) {
      return;
    }
    page.section("Bandwidth");
    page.paragraph(
        "Bytes are counted where they enter a socket: with framing and what is sent once a block,"
            + " without TCP/IP headers. The busiest link is one direction of one estimate link; the"
            + " root's link to the controller is among them. Injection stands in for the antennas"
            + " and is in neither link figure. Grey marks are calculated, at the links' bits per"
            + " real: the paper's 2K reals each way per cycle, and the 2M reals that a centralized"
            + " receiver needs.");
    var axes = Stream.of("users", "antennas").flatMap(name -> view.axis(name).stream()).toList();
    if (axes.isEmpty()) {
      draw(page, view, view.longest().orElse(null));
    }
    axes.forEach(axis -> draw(page, view, axis));

    List<Scaling> scalings = Scaling.of(view);
    if (!scalings.isEmpty()) {
      page.heading("Growth with K, and where decentralizing stops saving bytes");
      page.paragraph(
          "The slope is that of a least-squares line through the busiest link's bytes; a large"
              + " misfit means that the growth is not linear. Crossings come from a parabola"
              + " through the measured payload, plus the mean of the other bytes, followed up to K"
              + " = M.");
      page.table(Scaling.table(scalings));
    }
  }

  private static void draw(Page page, View view, @Nullable Axis x) {
    for (Panel panel : View.firstFew(page, view.panels(x, IN_THE_COUNTS))) {
      if (view.cells().size() == 1) {
        drawTogether(page, panel, view.cells().get(0));
        continue;
      }
      panel.draw(
          page,
          "busiest-link",
          "Bytes on the busiest link",
          BYTES,
          cell -> cell.bytes(BytesPerVector::busiestLink),
          COUNTS);
      panel.draw(
          page,
          "all-links",
          "Bytes on all estimate links",
          BYTES,
          cell -> cell.bytes(BytesPerVector::allLinks),
          List.of());
      panel.draw(
          page,
          "injection",
          "Bytes injected",
          BYTES,
          cell -> cell.bytes(BytesPerVector::injection),
          List.of());
    }
  }

  private static void drawTogether(Page page, Panel panel, Cell cell) {
    var rows = new ArrayList<RowChart.Row>();
    BiConsumer<String, ToDoubleFunction<BytesPerVector>> measured =
        (label, part) ->
            rows.add(new RowChart.Row(label, Pen.of(0), cell.bytes(part).orElseThrow()));
    measured.accept("busiest link", BytesPerVector::busiestLink);
    for (Reference count : COUNTS) {
      rows.add(
          new RowChart.Row(
              count.label(),
              count.pen(),
              Reading.of(count.value().applyAsDouble(cell.settings()))));
    }
    measured.accept("all estimate links", BytesPerVector::allLinks);
    measured.accept("injection", BytesPerVector::injection);
    page.figure(
        "bytes", new RowChart(new Heading("Bytes", panel.conditions()), BYTES, rows).toSvg());
  }
}
