package org.rputestbed.plot;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An axis: its range, its ticks, and where a value lies on it. */
record Scale(boolean logarithmic, double min, double max, List<Double> ticks, boolean powers) {

  /** From zero to a round number. */
  static Scale fromZero(double largest) {
    double top = largest > 0 ? largest * 1.03 : 1;
    double step = roundStep(top / 6);
    int steps = (int) Math.ceil(top / step);
    var ticks = IntStream.rangeClosed(0, steps).mapToObj(i -> i * step).toList();
    return new Scale(false, 0, steps * step, ticks, false);
  }

  /** Logarithmic, around the positive values: in whole powers of ten, or in steps of 1, 2, 5. */
  static Scale logarithmic(DoubleStream values, boolean powers) {
    var range = values.filter(value -> value > 0).summaryStatistics();
    double low = range.getCount() == 0 ? 1 : range.getMin() / 1.08;
    double high = range.getCount() == 0 ? 1 : range.getMax() * 1.08;
    var steps = powers || high / low > 3000 ? List.of(1, 10) : List.of(1, 2, 5, 10);
    var ticks = new TreeSet<Double>();
    for (int decade = (int) Math.floor(Math.log10(low)) - 1; decade <= Math.log10(high); decade++) {
      for (int step : steps) {
        ticks.add(Double.parseDouble(step + "e" + decade));
      }
    }
    double min = requireNonNull(ticks.lower(low));
    double max = requireNonNull(ticks.ceiling(high));
    if (!powers && max / min < 3) {
      // Two ticks would not show that the scale is logarithmic.
      min = Objects.requireNonNullElse(ticks.lower(min), min);
      max = Objects.requireNonNullElse(ticks.higher(max), max);
    }
    return new Scale(true, min, max, List.copyOf(ticks.subSet(min, true, max, true)), powers);
  }

  /** Ticks at the values themselves, on whichever scale spreads them more evenly. */
  static Scale through(DoubleStream values) {
    List<Double> at = values.distinct().sorted().boxed().toList();
    double first = at.get(0);
    double last = at.get(at.size() - 1);
    double pad = first == last ? 1 : (last - first) * 0.04;
    var linear = new Scale(false, first - pad, last + pad, at, false);
    if (first <= 0 || last < 8 * first) {
      return linear;
    }
    double factor = Math.pow(last / first, 0.04);
    var log = new Scale(true, first / factor, last * factor, at, false);
    return log.smallestGap() > linear.smallestGap() ? log : linear;
  }

  private double smallestGap() {
    return IntStream.range(1, ticks.size())
        .mapToDouble(i -> fraction(ticks.get(i)) - fraction(ticks.get(i - 1)))
        .min()
        .orElse(1);
  }

  private static double roundStep(double least) {
    double unit = Math.pow(10, Math.floor(Math.log10(least)));
    return unit * DoubleStream.of(1, 2, 5).filter(n -> n * unit >= least).findFirst().orElse(10);
  }

  /** From 0 at {@code min} to 1 at {@code max}; values beyond stay at the edge. */
  double fraction(double value) {
    double inside = Math.max(min, Math.min(max, value));
    return logarithmic
        ? Math.log(inside / min) / Math.log(max / min)
        : (inside - min) / (max - min);
  }

  double labelWidth(double tick) {
    return Svg.widthOf(powers ? "10−10" : Numbers.exact(tick));
  }

  void drawLabel(Svg svg, double x, double y, Svg.Anchor anchor, double tick) {
    if (powers) {
      svg.powerOfTen(x, y, anchor, Numbers.exact((double) Math.round(Math.log10(tick))));
    } else {
      svg.text(x, y, anchor, Svg.INK, Numbers.exact(tick));
    }
  }

  /** Draws this as the horizontal axis of a frame, leaving out ticks whose labels would touch. */
  void drawBelow(Svg svg, PlotArea frame, String label) {
    double widest = ticks.stream().mapToDouble(this::labelWidth).max().orElse(0);
    double free = Double.NEGATIVE_INFINITY;
    List<Double> decades = ticks.stream().filter(tick -> Math.log10(tick) % 1 == 0).toList();
    boolean crowded = smallestGap() * (frame.right() - frame.left()) < widest + 8;
    for (double tick : crowded && logarithmic && decades.size() > 1 ? decades : ticks) {
      double x = frame.x(fraction(tick));
      if (x >= free) {
        svg.line(x, frame.top(), x, frame.bottom(), Svg.GRID);
        drawLabel(svg, x, frame.bottom() + 19, Svg.Anchor.MIDDLE, tick);
        free = x + widest + 8;
      }
    }
    svg.text(frame.x(0.5), frame.bottom() + 40, Svg.Anchor.MIDDLE, Svg.INK, label);
  }
}
