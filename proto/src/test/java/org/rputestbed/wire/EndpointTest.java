package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rputestbed.input.BadInputException;

class EndpointTest {
  @ParameterizedTest
  @CsvSource({
    "pi1.local, pi1.local:7400",
    "' pi1.local:80 ', pi1.local:80",
    "::1, [::1]:7400",
    "[::1], [::1]:7400",
    "[fe80::1%eth0]:9, [fe80::1%eth0]:9"
  })
  void addressesReadAsPeopleWriteThem(String text, String expected) {
    assertThat(Endpoint.parse(text, 7400)).hasToString(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ":7400",
        "pi:",
        "pi:port",
        "pi:65536",
        "pi 1",
        "-oProxyCommand",
        "http://pi:1",
        "pi;ls"
      })
  void anythingElseIsRefused(String text) {
    assertThatThrownBy(() -> Endpoint.parse(text, 7400)).isInstanceOf(BadInputException.class);
  }
}
