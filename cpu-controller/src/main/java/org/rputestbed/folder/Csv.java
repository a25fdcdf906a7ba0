package org.rputestbed.folder;

import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table with a header, safe to open in a spreadsheet. */
public final class Csv<T> {
  private static final CsvMapper MAPPER = new CsvMapper();
  private static final Pattern FORMULA = Pattern.compile("^\\s*[=+\\-@]|^[\\t\\r]");

  private final Map<String, Function<T, @Nullable Object>> columns = new LinkedHashMap<>();

  /** Adds a column. Null and an empty {@link Optional} give an empty cell. */
  public Csv<T> column(String name, Function<T, @Nullable Object> value) {
    columns.put(name, value);
    return this;
  }

  /** The table with a line for each of {@code rows}. */
  public String of(List<T> rows) {
    var lines = new ArrayList<List<String>>();
    lines.add(List.copyOf(columns.keySet()));
    for (T row : rows) {
      lines.add(columns.values().stream().map(column -> cell(column.apply(row))).toList());
    }
    try {
      return MAPPER
          .writer()
          .with(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
          .writeValueAsString(lines);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return cell(optional.orElse(null));
    }
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    if (value instanceof String text && FORMULA.matcher(text).find()) {
      // A spreadsheet would run it as a formula.
      return "'" + text;
    }
    return value == null ? "" : value.toString();
  }
}
