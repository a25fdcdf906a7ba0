package org.rputestbed.paper;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rputestbed.folder.Csv;
import org.rputestbed.folder.Study;
import org.rputestbed.result.RunResult;

/**
 * A published point beside what was measured.
 *
 * @param measured null if the run is missing or diverged
 */
public record Comparison(Published published, @Nullable Double measured) {
  /** Every point that a study of {@code reproduce} set out to check. */
  public static List<Comparison> of(Study study) {
    return Reproduction.of(study.plan()).points().stream()
        .map(
            point ->
                new Comparison(point, point.run().resultIn(study).map(RunResult::ber).orElse(null)))
        .toList();
  }

  /** Measured over published, less one. */
  public Optional<Double> deviation() {
    return Optional.ofNullable(measured).map(ber -> ber / published.ber() - 1);
  }

  public boolean agrees() {
    return deviation().filter(off -> Math.abs(off) <= published.tolerance()).isPresent();
  }

  /** How many agree, and the largest deviation under each tolerance. */
  public static String verdict(List<Comparison> all) {
    var worst = new TreeMap<Double, Double>();
    for (Comparison one : all) {
      one.deviation()
          .ifPresent(off -> worst.merge(one.published.tolerance(), Math.abs(off), Math::max));
    }
    long missing = all.stream().filter(one -> one.measured == null).count();
    String deviations =
        worst.entrySet().stream()
            .map(
                e ->
                    String.format(
                        Locale.ROOT,
                        "%.1f%% where %.0f%% is allowed",
                        100 * e.getValue(),
                        100 * e.getKey()))
            .collect(Collectors.joining(", "));
    return "%d of %d published points agree"
            .formatted(all.stream().filter(Comparison::agrees).count(), all.size())
        + (missing == 0 ? "." : "; " + missing + " have no measured BER.")
        + (worst.isEmpty() ? "" : " Largest deviations: " + deviations + ".");
  }

  /** As a row of a table, by column. */
  public Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("figure", published.figure());
    fields.put("receiver", published.run().receiver());
    fields.put("snr_db", published.run().snrDb());
    fields.put("cycles", published.run().cycles());
    fields.put("visible_users", published.run().visibleUsers());
    fields.put("published_ber", published.ber());
    fields.put("measured_ber", measured);
    fields.put("deviation_ratio", deviation().orElse(null));
    fields.put("tolerance_ratio", published.tolerance());
    fields.put("agrees", agrees());
    return fields;
  }

  /** The comparisons as CSV. */
  public static String csv(List<Comparison> all) {
    var csv = new Csv<Comparison>();
    all.get(0).fields().keySet().forEach(name -> csv.column(name, one -> one.fields().get(name)));
    return csv.of(all);
  }
}
