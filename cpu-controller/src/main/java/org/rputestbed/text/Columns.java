package org.rputestbed.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table for a terminal. */
public final class Columns {
  private final IntPredicate isText;
  private final List<List<String>> rows = new ArrayList<>();

  /** The columns for which {@code isText} holds are set left, and the others right. */
  public Columns(IntPredicate isText, String... headings) {
    this.isText = isText;
    add(headings);
  }

  /** So many columns of text, and then numbers. */
  public Columns(int textColumns, String... headings) {
    this(column -> column < textColumns, headings);
  }

  /** Only columns of text. */
  public static Columns ofText(String... headings) {
    return new Columns(headings.length, headings);
  }

  /** Adds a row, which may end early. Nothing in a cell can break its line or steer a terminal. */
  public void add(String... cells) {
    rows.add(Stream.of(cells).map(Words::oneLine).toList());
  }

  /** The lines, each indented by two spaces, with a line break between them. */
  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    return rows.stream()
        .map(row -> line(row, widths))
        .collect(Collectors.joining(System.lineSeparator()));
  }

  private String line(List<String> row, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < row.size(); i++) {
      String gap = " ".repeat(widths[i] - row.get(i).length());
      line.append("  ").append(isText.test(i) ? row.get(i) + gap : gap + row.get(i));
    }
    return line.toString().stripTrailing();
  }
}
