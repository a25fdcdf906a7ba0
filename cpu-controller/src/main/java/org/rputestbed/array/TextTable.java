package org.rputestbed.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rputestbed.text.Words;

/**
 * Collects the rows of a text table in a temporary file, and tells its numbering from its numbers.
 */
final class TextTable {
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern TYPED_APART = Pattern.compile("[-+]?\\d+\\s+[-+]?\\d*[a-zA-Z]+");

  private final NumberSpool spool;
  private final int width;
  private final boolean headed;
  private final boolean indexed;
  private long rows;
  private long firstLine;
  private boolean complex;

  /** Whether all cells are like 1 -1j, which a person may have meant as two. */
  private boolean typedApart = true;

  private boolean firstRowCounts = true;
  private boolean firstColumnCounts = true;
  private double firstNumber;

  /** Of the cells that are in neither the first row nor the first column. */
  private long wholeInside;

  private long pointLine;
  private long commaLine;
  private boolean commaIsDecimal;

  /**
   * Starts a table of {@code width} columns.
   *
   * @param headed whether text came before the first row
   * @param indexed whether that text showed the first column to be row numbers
   */
  TextTable(Workspace workspace, int width, boolean headed, boolean indexed) throws IOException {
    this.spool = new NumberSpool(workspace);
    this.width = width;
    this.headed = headed;
    this.indexed = indexed;
  }

  void add(long line, List<TextNumber> row) throws IOException {
    if (row.size() != width) {
      throw new FormatException(
          "has "
              + Words.count(row.size(), "number")
              + " on line "
              + line
              + " but "
              + width
              + " on line "
              + firstLine
              + "; give every row the same number");
    }
    if (rows == 0) {
      firstLine = line;
      firstNumber = row.get(0).re();
      firstRowCounts =
          IntStream.range(0, width)
              .allMatch(i -> row.get(i).whole() && row.get(i).re() == firstNumber + i);
    } else {
      wholeInside += row.stream().skip(1).filter(TextNumber::whole).count();
    }
    firstColumnCounts &= row.get(0).whole() && row.get(0).re() == firstNumber + rows;
    for (TextNumber cell : row) {
      checkDecimalMark(line, cell.text());
      complex |= cell.complex();
      typedApart = typedApart && TYPED_APART.matcher(cell.text()).matches();
      spool.add(cell.re(), cell.im());
    }
    rows++;
  }

  private void checkDecimalMark(long line, String text) throws FormatException {
    if (pointLine == 0 && text.contains(".")) {
      pointLine = line;
    }
    if (!commaIsDecimal && text.contains(",")) {
      commaLine = line;
      commaIsDecimal = !MAYBE_THOUSANDS.matcher(text).matches();
    }
    if (pointLine > 0 && commaLine > 0) {
      throw new FormatException(
          "has a point in a number on line "
              + pointLine
              + " and a comma in one on line "
              + commaLine
              + "; use one decimal mark and no thousands separators");
    }
  }

  Variable finish(List<String> earlierWarnings) throws IOException {
    if (commaLine > 0 && !commaIsDecimal) {
      throw new FormatException(
          "has a comma on line "
              + commaLine
              + " that may mark decimals or thousands; write decimal points and no thousands"
              + " separators");
    }
    // Bare 0, 1, 2... beside numbers that are all written otherwise is a numbering, not data.
    boolean numbered = (firstNumber == 0 || firstNumber == 1) && rows > 1 && width > 1;
    boolean apart = wholeInside == 0;
    boolean mostlyApart = headed && 2 * wholeInside < (rows - 1) * (width - 1);
    int top = !indexed && numbered && firstRowCounts && apart ? 1 : 0;
    int left = indexed || (numbered && firstColumnCounts && (apart || mostlyApart)) ? 1 : 0;
    List<String> warnings = new ArrayList<>(earlierWarnings);
    String mend = "; if those are values, write the first with a decimal mark";
    if (top == 1) {
      warnings.add("has column numbers on line " + firstLine + ", which were left out" + mend);
    }
    if (left == 1 && !indexed) {
      warnings.add("has row numbers in its first column, which were left out" + mend);
    }
    if (typedApart) {
      warnings.add(
          "has whole real and imaginary numbers in turn, and each pair was read as one; if they are"
              + " two, put a comma between them");
    }
    long[] shape = {rows - top, width - left};
    Values all = spool.values(0, rows * width, complex);
    Values kept =
        all.rearranged(place -> (place / shape[1] + top) * width + place % shape[1] + left);
    NumericArray array = new NumericArray(shape, false, complex, kept);
    return Variable.numeric("", shape, complex ? "complex" : "real", () -> array)
        .withWarnings(warnings);
  }
}
