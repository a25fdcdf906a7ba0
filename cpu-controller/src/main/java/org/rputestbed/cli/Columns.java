package org.rputestbed.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A table for a terminal. The first columns are text, set left; the others are set right. */
final class Columns {
  private final int textColumns;
  private final List<List<String>> rows = new ArrayList<>();

  Columns(int textColumns, String... headings) {
    this.textColumns = textColumns;
    add(headings);
  }

  void add(String... cells) {
    rows.add(List.of(cells));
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
      line.append(i == 0 ? "  " : "   ")
          .append(i < textColumns ? row.get(i) + gap : gap + row.get(i));
    }
    return line.toString().stripTrailing();
  }
}
