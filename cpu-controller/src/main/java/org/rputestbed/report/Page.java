package org.rputestbed.report;

import static org.rputestbed.plot.Markup.escape;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rputestbed.folder.ResultFolder;

/** The report as it grows. All text given to it is escaped; it has no script and loads nothing. */
final class Page {
  private final String title;
  private final StringBuilder body = new StringBuilder();
  private final List<String> sections = new ArrayList<>();
  private final Map<String, String> files = new LinkedHashMap<>();
  private boolean inFigures;

  Page(String title) {
    this.title = title;
  }

  void section(String heading) {
    sections.add("<a href='#s%d'>%s</a>".formatted(sections.size(), escape(heading)));
    block("<h2 id='s%d'>%s</h2>".formatted(sections.size() - 1, escape(heading)));
  }

  void heading(String text) {
    block("<h3>" + escape(text) + "</h3>");
  }

  void paragraph(String text) {
    block("<p>" + escape(text) + "</p>");
  }

  void notice(String text) {
    block("<p class='notice'>" + escape(text) + "</p>");
  }

  void code(String text) {
    block("<pre>" + escape(text) + "</pre>");
  }

  void table(Table<?> table) {
    block(table.toHtml());
  }

  /** Adds a plot to the page, and as a file named after {@code name}. */
  void figure(String name, String svg) {
    String stem = ResultFolder.PLOTS + "/" + name.replaceAll("[^\\w-]", "_");
    String file = stem + ".svg";
    for (int n = 2; files.containsKey(file); n++) {
      file = stem + "-" + n + ".svg";
    }
    files.put(file, svg);
    body.append(inFigures ? "" : "<div class='figures'>\n");
    inFigures = true;
    body.append(
        "<figure><div>%s</div><figcaption><a href='%s'>%s</a></figcaption></figure>\n"
            .formatted(svg, file, file));
  }

  /** Adds a file that goes beside the page. */
  void attach(String name, String content) {
    files.put(name, content);
  }

  private void block(String html) {
    body.append(inFigures ? "</div>\n" : "").append(html).append('\n');
    inFigures = false;
  }

  /** The content of each file by its path in the folder, the page last. */
  Map<String, String> finish() {
    block("");
    files.put(
        ResultFolder.REPORT,
        """
        <!DOCTYPE html>
        <html lang='en'>
        <head>
        <meta charset='utf-8'>
        <meta name='viewport' content='width=device-width, initial-scale=1'>
        <meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel='icon' href='data:,'>
        <title>%s</title>
        <style>
        %s</style>
        </head>
        <body>
        <h1>%s</h1>
        <nav>%s</nav>
        %s</body>
        </html>
        """
            .formatted(escape(title), style(), escape(title), String.join(" ", sections), body));
    return files;
  }

  private static String style() {
    try (InputStream in = Page.class.getResourceAsStream("report.css")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
