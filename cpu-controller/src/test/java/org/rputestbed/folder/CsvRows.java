package org.rputestbed.folder;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads a folder's table by the names of its columns. */
public final class CsvRows {
  private CsvRows() {}

  public static List<JsonNode> of(Path file) throws IOException {
    return new CsvMapper()
        .readerFor(JsonNode.class)
        .with(CsvSchema.emptySchema().withHeader())
        .<JsonNode>readValues(file.toFile())
        .readAll();
  }
}
