package org.rputestbed.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.input.BadInputException;
import org.rputestbed.report.Report;
import org.rputestbed.result.Json;
import org.rputestbed.result.RunSettings;

class DamagedResultsTest {
  @TempDir Path folder;

  private Study readWith(String parent, String key, String value) throws IOException {
    JsonNode json =
        Json.MAPPER.valueToTree(
            MadeUp.sweep(
                1, place -> new MadeUp(RunSettings.builder()), MadeUp.axis("snr-db", "0,2")));
    ((ObjectNode) json.at(parent)).set(key, Json.MAPPER.readTree(value));
    Json.MAPPER.writeValue(folder.resolve(ResultFolder.RESULTS).toFile(), json);
    return ResultFolder.read(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "/points/0/result/agents/1/host, cpu, null",
    "/points/1/result, warnings, [null]",
    "/points/0/result, vectors_per_second, '\"Infinity\"'",
    "/points/0/result/latency_seconds, mean, 1e999"
  })
  void aMissingOrInfiniteValueIsRefusedByItsKey(String parent, String key, String value) {
    assertThatThrownBy(() -> readWith(parent, key, value))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("a run has no usable " + key + ";");
  }

  @ParameterizedTest
  @CsvSource({
    "'', points, []",
    "/points/0/result, ber, null",
    "/points/0/result, sinr_db, '{\"mean\": \"NaN\"}'",
    "/points/0/result/settings, rate, '\"Infinity\"'"
  })
  void whatIsOddButUsableStillGivesAReport(String parent, String key, String value)
      throws IOException {
    assertThat(new Report(readWith(parent, key, value)).files()).containsKey(ResultFolder.REPORT);
  }
}
