package org.rputestbed.result;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.rputestbed.setting.Setting;
import org.rputestbed.setting.Settings;

class DeclaredSettingsTest {
  @Test
  void aResultHoldsEachSettingInItsUnitAndGivesItBack() throws IOException {
    RunSettings settings =
        RunSettings.builder()
            .option("link-rate", "2.5m")
            .option("link-delay", "500 µs")
            .option("channel-model", "Near-Field")
            .parameter("step", 0.5)
            .build();
    JsonNode json = Json.MAPPER.readTree(Json.text(settings));
    assertThat(json.fieldNames())
        .toIterable()
        .containsAll(Settings.ALL.stream().map(Setting::key).toList())
        .doesNotContain("others");
    assertThat(json.get("link_rate_bits_per_second").doubleValue()).isEqualTo(2.5e6);
    assertThat(json.get("link_delay_seconds").doubleValue()).isEqualTo(5e-4);
    assertThat(json.get("rician_db").doubleValue()).isEqualTo(10);
    assertThat(json.get("angular_spread").isNull()).isTrue();
    assertThat(json.get("generator").asText()).isEqualTo("counter");
    assertThat(json.at("/parameters/step").doubleValue()).isEqualTo(0.5);
    assertThat(Json.MAPPER.treeToValue(json, RunSettings.class)).isEqualTo(settings);
  }
}
