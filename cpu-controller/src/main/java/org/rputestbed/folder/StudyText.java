package org.rputestbed.folder;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.rputestbed.result.Json;

/**
 * The text of a study's files. A sweep needs all of it after each point, so what the earlier points
 * gave is kept: formatting thousands of them again would take longer than a run.
 */
final class StudyText {
  /** One of {@link Tables}. */
  interface Table {
    String of(Study study, int first);
  }

  private record Written(List<Point> points, String header, String text) {}

  private final Map<String, Written> tables = new HashMap<>();
  private final IdentityHashMap<Point, String> points = new IdentityHashMap<>();
  private final ObjectMapper mapper =
      Json.MAPPER
          .copy()
          .registerModule(new SimpleModule().addSerializer(Point.class, new KeptPoints()));

  /** The content of results.json. */
  String json(Study study) throws IOException {
    return mapper.writeValueAsString(study) + "\n";
  }

  /** The content of the table that goes by this name. */
  String table(String name, Table table, Study study) {
    List<Point> all = study.points();
    // A point may bring a column with it, as that of its receiver's parameter.
    String header = table.of(study, all.size());
    Written last = tables.get(name);
    String text =
        last != null && last.header().equals(header) && startsWith(all, last.points())
            ? last.text() + table.of(study, last.points().size()).substring(header.length())
            : table.of(study, 0);
    tables.put(name, new Written(all, header, text));
    return text;
  }

  private static boolean startsWith(List<Point> all, List<Point> start) {
    return all.size() >= start.size() && all.subList(0, start.size()).equals(start);
  }

  private final class KeptPoints extends JsonSerializer<Point> {
    @Override
    public void serialize(Point point, JsonGenerator out, SerializerProvider unused)
        throws IOException {
      String text = points.get(point);
      if (text == null) {
        // In a study, a point stands one level further in.
        text = Json.MAPPER.writeValueAsString(point).replace("\n", "\n  ");
        points.put(point, text);
      }
      out.writeRawValue(text);
    }
  }
}
