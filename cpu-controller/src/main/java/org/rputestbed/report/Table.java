package org.rputestbed.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rputestbed.plot.Markup;

/** A table of text, for the page or a terminal. */
public final class Table<T> {
  private record Column<T>(String heading, boolean number, Function<T, String> cell) {}

  private final List<T> rows;
  private final List<Column<T>> columns = new ArrayList<>();

  Table(List<T> rows) {
    this.rows = rows;
  }

  Table<T> text(String heading, Function<T, String> cell) {
    return add(new Column<>(heading, false, cell));
  }

  Table<T> number(String heading, Function<T, String> cell) {
    return add(new Column<>(heading, true, cell));
  }

  /** A column with nothing in it is left out. */
  private Table<T> add(Column<T> column) {
    if (rows.stream().map(column.cell()).anyMatch(cell -> !cell.isEmpty())) {
      columns.add(column);
    }
    return this;
  }

  String toHtml() {
    var html = new StringBuilder("<div class='table'><table>\n");
    html.append(htmlRow("th", Column::heading));
    rows.forEach(row -> html.append(htmlRow("td", column -> column.cell().apply(row))));
    return html.append("</table></div>\n").toString();
  }

  private String htmlRow(String tag, Function<Column<T>, String> text) {
    return columns.stream()
        .map(
            column ->
                "<%s%s>%s</%s>"
                    .formatted(
                        tag,
                        column.number() ? " class='number'" : "",
                        Markup.escape(text.apply(column)),
                        tag))
        .collect(Collectors.joining("", "<tr>", "</tr>\n"));
  }

  /** Lines with the columns aligned. */
  public List<String> toLines() {
    var lines = Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
    for (Column<T> column : columns) {
      List<String> cells =
          Stream.concat(Stream.of(column.heading()), rows.stream().map(column.cell()))
              .map(cell -> cell.replace('−', '-'))
              .toList();
      int width = cells.stream().mapToInt(String::length).max().orElseThrow();
      for (int i = 0; i < cells.size(); i++) {
        String pad = " ".repeat(width - cells.get(i).length());
        lines.get(i).append(column.number() ? pad + cells.get(i) : cells.get(i) + pad).append("  ");
      }
    }
    return lines.stream().map(line -> line.toString().stripTrailing()).toList();
  }
}
