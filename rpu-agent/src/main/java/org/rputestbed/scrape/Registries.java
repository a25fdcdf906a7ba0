package org.rputestbed.scrape;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Supplier;
import org.rputestbed.wire.Limits;

/** How both programs set up Micrometer. */
public final class Registries {
  /** Micrometer's own buckets start at 1 ms, which would hold every hop. */
  private static final long[] BUCKET_MICROS = {
    10,
    25,
    50,
    100,
    250,
    500,
    1_000,
    2_500,
    5_000,
    10_000,
    25_000,
    50_000,
    100_000,
    250_000,
    500_000,
    1_000_000,
    2_500_000,
    10_000_000
  };

  /** Enough for every link of the largest lab in several shapes. */
  private static final int MAX_SERIES = 20 * Limits.MAX_AGENTS;

  private Registries() {}

  /** A registry that cannot grow without bound, however many boards come and go. */
  public static PrometheusMeterRegistry create() {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    registry.config().meterFilter(MeterFilter.maximumAllowableMetrics(MAX_SERIES));
    return registry;
  }

  /** A histogram of times from microseconds to seconds. */
  public static Timer histogram(MeterRegistry registry, String name, String help) {
    Duration[] buckets =
        Arrays.stream(BUCKET_MICROS)
            .mapToObj(micros -> Duration.ofNanos(1000 * micros))
            .toArray(Duration[]::new);
    return Timer.builder(name).description(help).serviceLevelObjectives(buckets).register(registry);
  }

  /** The counter with these tags, given as keys and values in turn. */
  public static Counter counter(MeterRegistry registry, String name, String help, String... tags) {
    return Counter.builder(name).description(help).tags(tags).register(registry);
  }

  /** A gauge that the registry holds strongly, so that it never turns NaN. */
  public static void gauge(
      MeterRegistry registry, String name, String help, Supplier<Number> value, String... tags) {
    Gauge.builder(name, value)
        .description(help)
        .tags(tags)
        .strongReference(true)
        .register(registry);
  }
}
