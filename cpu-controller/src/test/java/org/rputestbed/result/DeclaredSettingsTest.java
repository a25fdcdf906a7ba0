package org.rputestbed.result;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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

  @Test
  void atMostFourMainFilesDeclareOrReadOne() throws IOException {
    List<String> sources = new ArrayList<>();
    for (String module : List.of("proto", "rpu-agent", "cpu-controller")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          sources.add(Files.readString(file));
        }
      }
    }
    for (Setting<?> setting : Settings.ALL) {
      String constant = setting.name().toUpperCase(Locale.ROOT).replace('-', '_');
      Pattern named =
          Pattern.compile(
              "Settings\\.%s\\b|\"(%s|%s)\"".formatted(constant, setting.name(), setting.key()));
      assertThat(sources.stream().filter(named.asPredicate()).count())
          .as(setting.option())
          .isBetween(1L, 4L);
    }
  }
}
