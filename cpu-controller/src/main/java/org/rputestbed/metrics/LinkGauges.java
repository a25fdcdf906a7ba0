package org.rputestbed.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import org.rputestbed.run.RunListener;

/** What is emulated of the links of the current or last run. A link left alone has no series. */
final class LinkGauges {
  private final MultiGauge rates;
  private final MultiGauge delays;

  LinkGauges(MeterRegistry registry) {
    rates =
        MultiGauge.builder("rpu.link.emulated.rate.bytes.per.second")
            .description("The wire bytes a second that an emulated link may carry")
            .register(registry);
    delays =
        MultiGauge.builder("rpu.link.emulated.delay.seconds")
            .description("The delay that an emulated link adds one way")
            .register(registry);
  }

  void show(List<RunListener.Wire> wires) {
    List<MultiGauge.Row<?>> rateRows = new ArrayList<>();
    List<MultiGauge.Row<?>> delayRows = new ArrayList<>();
    for (RunListener.Wire wire : wires) {
      Tags ends = Tags.of("from", wire.from(), "to", wire.to());
      Double rate = wire.shape().bitsPerSecond();
      Double delay = wire.shape().delaySeconds();
      if (rate != null) {
        rateRows.add(MultiGauge.Row.of(ends, rate / Byte.SIZE));
      }
      if (delay != null) {
        delayRows.add(MultiGauge.Row.of(ends, delay));
      }
    }
    rates.register(rateRows, true);
    delays.register(delayRows, true);
  }
}
