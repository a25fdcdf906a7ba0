package org.rputestbed.array;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rputestbed.array.TextLines.Line;
import org.rputestbed.text.TextFile;
import org.rputestbed.text.Words;

/** CSV and other text tables, a row of the matrix on each line. */
final class TextFormat {
  private static final int SAMPLE_LINES = 100;
  private static final int SAMPLE_CHARACTERS = 1 << 20;
  private static final Pattern WORD = Pattern.compile("\\p{L}{3}");

  private TextFormat() {}

  static List<Variable> variables(Path path, Workspace workspace) throws IOException {
    try (BufferedReader reader = TextFile.open(path)) {
      TextLines lines = new TextLines(reader);
      List<Line> sample = sample(lines);
      Dialect dialect = Dialect.of(sample.stream().map(Line::text).toList());
      int first = 0;
      List<TextNumber> firstRow = null;
      while (first < sample.size()
          && (firstRow = dialect.numbers(sample.get(first).text())) == null) {
        first++;
      }
      if (firstRow == null) {
        throw noRows(sample, dialect);
      }
      boolean indexed = false;
      for (Line heading : sample.subList(0, first)) {
        indexed = headsAnIndex(dialect, heading, firstRow.size());
        if (!indexed && looksLikeRow(dialect, heading, firstRow.size())) {
          throw notNumbers(dialect, heading);
        }
      }
      List<Line> rows = sample.subList(first, sample.size());
      ApartParts parts = new ApartParts(dialect, rows, indexed);
      int width = parts.numbers(rows.get(0).number(), firstRow).size();
      TextTable table = new TextTable(workspace, width, first > 0, indexed);
      for (Line line : rows) {
        table.add(line.number(), parts.numbers(line.number(), row(dialect, line, firstRow.size())));
      }
      for (Line line = lines.next(); line != null; line = lines.next()) {
        table.add(line.number(), parts.numbers(line.number(), row(dialect, line, firstRow.size())));
      }
      List<String> warnings = new ArrayList<>(parts.warnings());
      warnings.addAll(
          unusedColumns(
              dialect, sample.subList(Math.max(0, first - 1), first + 1), firstRow.size()));
      return List.of(table.finish(warnings));
    }
  }

  private static List<Line> sample(TextLines lines) throws IOException {
    List<Line> sample = new ArrayList<>();
    for (long characters = 0;
        sample.size() < SAMPLE_LINES && (characters < SAMPLE_CHARACTERS || sample.size() < 3); ) {
      Line line = lines.next();
      if (line == null) {
        break;
      }
      sample.add(line);
      characters += line.text().length();
    }
    return sample;
  }

  /** A warning if the header or the first row goes on past the numbers. */
  private static List<String> unusedColumns(Dialect dialect, List<Line> top, int width) {
    return top.stream()
        .filter(line -> dialect.separator() != ' ' && dialect.width(line.text()) > width)
        .limit(1)
        .map(
            line ->
                "has "
                    + dialect.width(line.text())
                    + " columns on line "
                    + line.number()
                    + " but numbers in "
                    + width
                    + "; the rest were left out")
        .toList();
  }

  /** pandas and R leave the corner above a column of row numbers empty. */
  private static boolean headsAnIndex(Dialect dialect, Line line, int width) {
    List<String> cells = dialect.split(line.text());
    return !dialect.labelled()
        && width > 1
        && cells.size() == width
        && cells.get(0).isEmpty()
        && cells.stream().map(TextNumber::parse).allMatch(cell -> cell == null || cell.whole());
  }

  /** A first row with a slip in it must not pass for a title. */
  private static boolean looksLikeRow(Dialect dialect, Line line, int width) {
    // Headings such as re, im and I, Q have words that would pass for numbers.
    if (line.text().chars().noneMatch(Character::isDigit)) {
      return false;
    }
    List<TextNumber> numbers =
        dialect.split(line.text()).stream()
            .map(TextNumber::parse)
            .filter(Objects::nonNull)
            .toList();
    return numbers.stream().anyMatch(TextNumber::complex)
        || 2 * numbers.size() >= width
        || (Dialect.startsLikeNumber(line.text()) && !WORD.matcher(line.text()).find());
  }

  private static List<TextNumber> row(Dialect dialect, Line line, int width)
      throws FormatException {
    List<TextNumber> numbers = dialect.numbers(line.text());
    if (numbers == null
        || (numbers.size() < width && dialect.width(line.text()) > numbers.size())) {
      throw notNumbers(dialect, line);
    }
    return numbers;
  }

  private static FormatException noRows(List<Line> sample, Dialect dialect) {
    return sample.stream()
        .filter(line -> Dialect.startsLikeNumber(line.text()))
        .findFirst()
        .map(line -> notNumbers(dialect, line))
        .orElseGet(FormatException::noTable);
  }

  private static FormatException notNumbers(Dialect dialect, Line line) {
    List<String> cells = dialect.split(line.text());
    int column =
        IntStream.range(dialect.labelled() ? 1 : 0, cells.size())
            .filter(i -> TextNumber.parse(cells.get(i)) == null)
            .findFirst()
            .orElse(0);
    String cell =
        cells.isEmpty() || cells.get(column).isEmpty()
            ? "an empty cell"
            : Words.quote(cells.get(column));
    return new FormatException(
        "has "
            + cell
            + " on line "
            + line.number()
            + ", column "
            + (column + 1)
            + "; write a number such as 0.5 or 1+2i, or start the line with # if it is no row of"
            + " the matrix");
  }
}
