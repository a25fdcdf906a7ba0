package org.rputestbed.paper;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** One plotted point of the paper. It carries the authors' own Monte-Carlo noise. */
public record Published(PaperFigure figure, Case run, double ber) {
  /** Every point from 1e-4 up. */
  public static final List<Published> ALL = load();

  /** The relative deviation that still counts as agreement. */
  public double tolerance() {
    return ber >= 1e-2 ? 0.05 : ber >= 1e-3 ? 0.15 : 0.40;
  }

  private static List<Published> load() {
    var reader =
        new CsvMapper().readerFor(JsonNode.class).with(CsvSchema.emptySchema().withHeader());
    try (InputStream in = Published.class.getResourceAsStream("published-ber.csv");
        MappingIterator<JsonNode> rows = reader.readValues(in)) {
      return rows.readAll().stream()
          .map(
              row ->
                  new Published(
                      PaperFigure.numbered(row.path("figure").asText()),
                      new Case(
                          row.path("receiver").asText(),
                          row.path("snr_db").asInt(),
                          row.path("cycles").asInt(),
                          row.path("visible_users").asInt()),
                      row.path("ber").asDouble()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
