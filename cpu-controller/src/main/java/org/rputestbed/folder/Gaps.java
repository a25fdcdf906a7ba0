package org.rputestbed.folder;

import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rputestbed.result.RunSettings;

/**
 * Finds what Jackson lets through and no report can draw: a null where a record allows none, and an
 * infinite measurement.
 */
final class Gaps {
  private Gaps() {}

  /**
   * The key of the first such value within {@code value}, which itself stands under {@code key}.
   */
  static Optional<String> first(String key, @Nullable Object value) {
    if (value == null || (value instanceof Double number && number.isInfinite())) {
      return Optional.of(key);
    }
    if (value instanceof Map<?, ?> map) {
      return first(key, map.values());
    }
    if (value instanceof Collection<?> items) {
      return items.stream().flatMap(item -> first(key, item).stream()).findFirst();
    }
    return value instanceof Record record ? firstIn(record) : Optional.empty();
  }

  private static Optional<String> firstIn(Record record) {
    for (RecordComponent part : record.getClass().getRecordComponents()) {
      Object value;
      try {
        value = part.getAccessor().invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("a result's record is not public", e);
      }
      // Settings check their own numbers, and --rate max is infinite.
      boolean allowed =
          value == null
              ? part.getAnnotatedType().isAnnotationPresent(Nullable.class)
              : record instanceof RunSettings;
      if (!allowed) {
        Optional<String> gap = first(part.getName(), value);
        if (gap.isPresent()) {
          return gap.map(SnakeCaseStrategy.INSTANCE::translate);
        }
      }
    }
    return Optional.empty();
  }
}
