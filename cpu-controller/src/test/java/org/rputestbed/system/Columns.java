package org.rputestbed.system;

import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A CSV file's cells, by the name of their column. */
final class Columns {
  private Columns() {}

  static Map<String, List<String>> of(Path file) throws IOException {
    List<Map<String, String>> rows =
        new CsvMapper()
            .readerForMapOf(String.class)
            .with(CsvSchema.emptySchema().withHeader())
            .<Map<String, String>>readValues(file.toFile())
            .readAll();
    Map<String, List<String>> columns = new LinkedHashMap<>();
    for (Map<String, String> row : rows) {
      row.forEach(
          (name, cell) -> columns.computeIfAbsent(name, key -> new ArrayList<>()).add(cell));
    }
    return columns;
  }
}
