package org.rputestbed.cli;

import java.io.PrintWriter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rputestbed.input.BadInputException;
import org.rputestbed.metrics.ControllerMetrics;
import org.rputestbed.run.RunListener;
import org.rputestbed.wire.Endpoint;
import picocli.CommandLine.Option;

/** The options for the controller's /metrics. */
final class MetricsOptions {
  static final int DEFAULT_PORT = 9740;

  @Option(
      names = "--metrics-listen",
      paramLabel = "HOST:PORT",
      description =
          "Where Prometheus scrapes the controller, or off.%nDefault: 127.0.0.1:9740, or a free"
              + " port if that is taken.")
  private @Nullable String listen;

  @Option(
      names = "--metrics-linger",
      paramLabel = "TIME",
      converter = SecondsConverter.class,
      description = "At the end, wait up to so long for one more scrape.")
  private double linger;

  /** The metrics of a command, which may be off. Closing them waits for the last scrape. */
  final class Served implements AutoCloseable {
    private final @Nullable ControllerMetrics metrics;
    private final PrintWriter err;

    private Served(@Nullable ControllerMetrics metrics, PrintWriter err) {
      this.metrics = metrics;
      this.err = err;
    }

    RunListener listener() {
      return metrics == null ? new RunListener() {} : metrics;
    }

    @Override
    public void close() {
      if (metrics == null) {
        return;
      }
      if (linger > 0) {
        CompletableFuture<Boolean> scrape = metrics.nextScrape();
        err.println("Waiting for a last scrape of http://" + metrics.endpoint() + "/metrics");
        err.flush();
        scrape.completeOnTimeout(false, (long) (linger * 1000), TimeUnit.MILLISECONDS).join();
      }
      metrics.close();
    }
  }

  /** Starts to serve the metrics. */
  Served serve(PrintWriter err) {
    if (listen == null) {
      try {
        return new Served(new ControllerMetrics(Endpoint.loopback(DEFAULT_PORT)), err);
      } catch (BadInputException taken) {
        return announced(new ControllerMetrics(Endpoint.loopback(0)), err);
      }
    }
    return listen.equalsIgnoreCase("off")
        ? new Served(null, err)
        : announced(new ControllerMetrics(Endpoint.parse(listen, DEFAULT_PORT)), err);
  }

  private Served announced(ControllerMetrics metrics, PrintWriter err) {
    err.println("Metrics are at http://" + metrics.endpoint() + "/metrics");
    err.flush();
    return new Served(metrics, err);
  }
}
