package org.rputestbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rputestbed.array.Fixtures;
import org.rputestbed.result.Json;
import picocli.CommandLine;

class InspectCommandTest {
  private static String inspect(String... arguments) {
    StringWriter out = new StringWriter();
    assertThat(
            new CommandLine(new InspectCommand()).setOut(new PrintWriter(out)).execute(arguments))
        .isZero();
    return out.toString();
  }

  @Test
  void listsShapesTypesAndMeanPower() {
    assertThat(inspect(Fixtures.array("v6.mat").toString()))
        .endsWith(
            """
            v6.mat: MAT v5 to v7, 4 variables
              variable  shape      type            mean power
              H         (3, 4, 2)  complex double  408 (26.1 dB)
              note      (1, 4)     text            -
              mask      (1, 3)     booleans        -
              snr       (1, 1)     single          9.00 (9.5 dB)
            """);
  }

  @Test
  void aVariableThatCannotBeReadIsListedWithItsProblem() throws IOException {
    String file = Fixtures.array("indexes.h5").toString();
    assertThat(inspect(file))
        .containsPattern("scaleoffset +\\(3, 4, 2\\) +float64 +not read")
        .containsPattern("tree .* 408 ");
    assertThat(Json.MAPPER.readTree(inspect(file, "--json")).findValuesAsText("problem"))
        .anyMatch(problem -> problem.contains("filter 'scaleoffset'"));
  }

  @Test
  void jsonCountsNanApartFromThePower(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("h.csv"), "3+4i,NaN\n");
    JsonNode variable = Json.MAPPER.readTree(inspect(file.toString(), "--json")).at("/variables/0");
    assertThat(variable.get("mean_power").asDouble()).isEqualTo(25);
    assertThat(variable.get("not_finite").asInt()).isOne();
  }
}
