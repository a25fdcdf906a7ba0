package org.rputestbed.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A drawing on white, in pixels from the top left. Text given to it is escaped. */
public final class Svg {
  public static final String INK = "#1b1f24";
  public static final String MUTED = "#57606a";
  static final String GRID = "#dfe3e8";
  static final int TEXT = 13;
  public static final int MARGIN = 16;

  /** Which part of a text stands at its position. */
  public enum Anchor {
    START,
    MIDDLE,
    END
  }

  private final StringBuilder body = new StringBuilder();
  private final double width;
  private final Heading heading;
  private final double top;

  /** Starts a drawing with its heading. */
  public Svg(double width, Heading heading) {
    this.width = width;
    this.heading = heading;
    double y = 8;
    for (String line : wrap(heading.title(), 16.5)) {
      y += 20;
      element(
          "text", place(MARGIN, y, Anchor.START, INK) + " font-size='15' font-weight='bold'", line);
    }
    for (String line : wrap(heading.conditions(), TEXT)) {
      y += 18;
      text(MARGIN, y, Anchor.START, MUTED, line);
    }
    top = y + 12;
  }

  /** Where the room under the heading begins. */
  public double top() {
    return top;
  }

  /** A generous guess at a text's width: the reader's font is not known here. */
  public static double widthOf(String text) {
    return TEXT * text.codePoints().mapToDouble(Svg::ems).sum();
  }

  private static double ems(int c) {
    if (c >= 0x2e80 || "MWmw@%→".indexOf(c) >= 0) {
      return 1;
    }
    if (" .,:;'|!iljtfr()-".indexOf(c) >= 0) {
      return 0.35;
    }
    return Character.isUpperCase(c) ? 0.75 : 0.6;
  }

  /** Breaks after punctuation only, so that "K = 16" stays whole. */
  private List<String> wrap(String text, double size) {
    var lines = new ArrayList<String>();
    String line = "";
    for (String part : text.split("(?<=[,;.]) ", -1)) {
      if (!line.isEmpty() && widthOf(line + " " + part) * size / TEXT > width - 2 * MARGIN) {
        lines.add(line);
        line = part;
      } else {
        line = line.isEmpty() ? part : line + " " + part;
      }
    }
    if (!line.isEmpty()) {
      lines.add(line);
    }
    return lines;
  }

  public void text(double x, double y, Anchor anchor, String colour, String text) {
    element("text", place(x, y, anchor, colour), text);
  }

  /** Text that reads upwards, centred on its position. */
  void upright(double x, double y, String text) {
    element("text", place(-y, x, Anchor.MIDDLE, INK) + " transform='rotate(-90)'", text);
  }

  void powerOfTen(double x, double y, Anchor anchor, String exponent) {
    body.append("<text").append(place(x, y, anchor, INK)).append(">10");
    body.append("<tspan dy='-5' font-size='10'>").append(exponent).append("</tspan></text>\n");
  }

  public void line(double x1, double y1, double x2, double y2, String colour) {
    stroke(colour, 1, "", x1, y1, x2, y2);
  }

  /** A line through the corners x, y, x, y and so on; {@code dashes} is empty for a solid one. */
  public void stroke(String colour, double thickness, String dashes, double... corners) {
    body.append("<polyline points='").append(pixels(corners)).append("' fill='none'");
    body.append(outline(colour, thickness));
    body.append(dashes.isEmpty() ? "" : " stroke-dasharray='" + dashes + "'").append("/>\n");
  }

  public void polygon(String fill, String colour, double... corners) {
    body.append("<polygon points='").append(pixels(corners)).append("' fill='").append(fill);
    body.append("'").append(outline(colour, 1.4)).append("/>\n");
  }

  public void circle(double x, double y, double radius, String fill, String colour) {
    body.append(
        "<circle cx='%s' cy='%s' r='%s' fill='%s'%s/>\n"
            .formatted(pixels(x), pixels(y), pixels(radius), fill, outline(colour, 1.4)));
  }

  /** A bar that starts at {@code x} and is centred on {@code y}. */
  public void bar(double x, double y, double length, String colour) {
    body.append(
        "<rect x='%s' y='%s' width='%s' height='14' fill='%s'/>\n"
            .formatted(pixels(x), pixels(y - 7), pixels(length), colour));
  }

  /** The drawing, fit for a file of its own and for a place in an HTML page. */
  public String finish(double height) {
    String w = pixels(Math.ceil(width));
    String h = pixels(Math.ceil(height));
    return ("<svg xmlns='http://www.w3.org/2000/svg' role='img' width='%s' height='%s' viewBox='0 0"
                + " %s %s' font-family='Helvetica, Arial, sans-serif' font-size='%d'>\n")
            .formatted(w, h, w, h, TEXT)
        + ("<title>" + Markup.escape(heading.title()) + "</title>\n")
        + "<rect width='100%' height='100%' fill='#fff'/>\n"
        + body
        + "</svg>\n";
  }

  private void element(String name, String attributes, String text) {
    body.append('<').append(name).append(attributes).append('>').append(Markup.escape(text));
    body.append("</").append(name).append(">\n");
  }

  private static String place(double x, double y, Anchor anchor, String colour) {
    return " x='%s' y='%s' text-anchor='%s' fill='%s'"
        .formatted(pixels(x), pixels(y), anchor.name().toLowerCase(Locale.ROOT), colour);
  }

  private static String outline(String colour, double thickness) {
    return " stroke='" + colour + "' stroke-width='" + pixels(thickness) + "'";
  }

  private static String pixels(double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> Double.toString(Math.round(value * 10) / 10.0).replace(".0", ""))
        .collect(Collectors.joining(" "));
  }
}
