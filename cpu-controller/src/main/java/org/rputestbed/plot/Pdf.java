package org.rputestbed.plot;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.color.PDColor;
import org.apache.pdfbox.pdmodel.graphics.color.PDDeviceRGB;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;

/** Writes marks as one page of vectors, as wide as a journal's column. */
final class Pdf {
  private static final double WIDTH_POINTS = 3.5 * 72;

  /** PDFBox brings it along. Its letters are as wide as Helvetica's, which the SVG asks for. */
  private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  /** Where the control points of a quarter circle lie, in radii. */
  private static final double KAPPA = 4 * (Math.sqrt(2) - 1) / 3;

  private static @Nullable TrueTypeFont typeface;

  private final PDPageContentStream page;
  private final PDType0Font font;
  private final CmapLookup glyphs;
  private final PlotArea area;

  private Pdf(PDPageContentStream page, PDType0Font font, CmapLookup glyphs, PlotArea area) {
    this.page = page;
    this.font = font;
    this.glyphs = glyphs;
    this.area = area;
  }

  /** The part {@code area} of a drawing. Synchronized, since all documents read one typeface. */
  static synchronized byte[] of(List<Mark> marks, PlotArea area, String caption) {
    double height = (area.bottom() - area.top()) * WIDTH_POINTS / area.right();
    try (var document = new PDDocument()) {
      var sheet = new PDPage(new PDRectangle((float) WIDTH_POINTS, (float) height));
      document.addPage(sheet);
      TrueTypeFont letters = typeface();
      PDType0Font font = PDType0Font.load(document, letters, true);
      try (var content = new PDPageContentStream(document, sheet)) {
        content.setLineJoinStyle(1);
        var pdf = new Pdf(content, font, letters.getUnicodeCmapLookup(), area);
        for (Mark mark : marks) {
          pdf.draw(mark);
        }
      }
      document.getDocumentInformation().setSubject(caption);
      // In place of the time, so that the same plot gives the same file.
      document.setDocumentId((long) caption.hashCode());
      var bytes = new ByteArrayOutputStream();
      // Object streams would make it PDF 1.6, which is newer than pdfLaTeX takes without a warning.
      document.save(bytes, CompressParameters.NO_COMPRESSION);
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a PDF: " + e.getMessage(), e);
    }
  }

  private static TrueTypeFont typeface() throws IOException {
    if (typeface == null) {
      try (InputStream in = requireNonNull(PDDocument.class.getResourceAsStream(FONT))) {
        typeface = new TTFParser().parse(new RandomAccessReadBuffer(in));
      }
      typeface.setEnableGsub(false);
    }
    return typeface;
  }

  private void draw(Mark mark) throws IOException {
    if (mark instanceof Mark.Line line) {
      use(Mark.NONE, line.colour(), line.thickness(), line.dashes());
      trace(line.corners());
      page.stroke();
    } else if (mark instanceof Mark.Polygon polygon) {
      use(polygon.fill(), polygon.colour(), Drawing.OUTLINE, "");
      trace(polygon.corners());
      close(polygon.fill(), polygon.colour());
    } else if (mark instanceof Mark.Circle circle) {
      use(circle.fill(), circle.colour(), Drawing.OUTLINE, "");
      trace(circle);
      close(circle.fill(), circle.colour());
    } else {
      write((Mark.Text) mark);
    }
  }

  private void use(String fill, String colour, double thickness, String dashes) throws IOException {
    if (!fill.equals(Mark.NONE)) {
      page.setNonStrokingColor(colour(fill));
    }
    if (!colour.equals(Mark.NONE)) {
      page.setStrokingColor(colour(colour));
    }
    page.setLineWidth(points(thickness));
    String[] lengths = dashes.isEmpty() ? new String[0] : dashes.split(" ", -1);
    float[] pattern = new float[lengths.length];
    for (int i = 0; i < pattern.length; i++) {
      pattern[i] = points(Double.parseDouble(lengths[i]));
    }
    page.setLineDashPattern(pattern, 0);
  }

  private static PDColor colour(String hex) {
    int rgb = Integer.parseInt(hex.substring(1), 16);
    float[] parts = {(rgb >> 16) / 255f, ((rgb >> 8) & 0xff) / 255f, (rgb & 0xff) / 255f};
    return new PDColor(parts, PDDeviceRGB.INSTANCE);
  }

  private void trace(List<Double> corners) throws IOException {
    page.moveTo(points(corners.get(0)), height(corners.get(1)));
    for (int i = 2; i < corners.size(); i += 2) {
      page.lineTo(points(corners.get(i)), height(corners.get(i + 1)));
    }
  }

  private void trace(Mark.Circle circle) throws IOException {
    double x = circle.x();
    double y = circle.y();
    double dx = circle.radius();
    double dy = 0;
    page.moveTo(points(x + dx), height(y));
    for (int quarter = 0; quarter < 4; quarter++) {
      double nextDx = -dy;
      double nextDy = dx;
      page.curveTo(
          points(x + dx + KAPPA * nextDx),
          height(y + dy + KAPPA * nextDy),
          points(x + nextDx + KAPPA * dx),
          height(y + nextDy + KAPPA * dy),
          points(x + nextDx),
          height(y + nextDy));
      dx = nextDx;
      dy = nextDy;
    }
  }

  private void close(String fill, String colour) throws IOException {
    if (fill.equals(Mark.NONE)) {
      page.closeAndStroke();
    } else if (colour.equals(Mark.NONE)) {
      page.fill();
    } else {
      page.closeAndFillAndStroke();
    }
  }

  private void write(Mark.Text mark) throws IOException {
    String text = printable(mark.text());
    double width =
        (font.getStringWidth(text) * mark.size() + font.getStringWidth(mark.exponent()) * Svg.SMALL)
            / 1000;
    double back =
        switch (mark.anchor()) {
          case START -> 0;
          case MIDDLE -> width / 2;
          case END -> width;
        };
    page.setNonStrokingColor(colour(mark.colour()));
    page.beginText();
    page.setTextMatrix(
        mark.upright()
            ? new Matrix(0, 1, -1, 0, points(mark.x()), height(mark.y() + back))
            : Matrix.getTranslateInstance(points(mark.x() - back), height(mark.y())));
    page.setFont(font, points(mark.size()));
    page.showText(text);
    if (!mark.exponent().isEmpty()) {
      page.setFont(font, points(Svg.SMALL));
      page.setTextRise(points(Drawing.RAISE));
      page.showText(mark.exponent());
      page.setTextRise(0);
    }
    page.endText();
  }

  /** With a question mark for each letter that the font lacks. */
  private String printable(String text) {
    var kept = new StringBuilder();
    text.codePoints()
        .forEach(
            c ->
                kept.appendCodePoint(
                    Character.isISOControl(c) || glyphs.getGlyphId(c) == 0 ? '?' : c));
    return kept.toString();
  }

  private float points(double pixels) {
    return (float) (pixels * WIDTH_POINTS / area.right());
  }

  /** A PDF counts from the bottom. */
  private float height(double y) {
    return points(area.bottom() - y);
  }
}
