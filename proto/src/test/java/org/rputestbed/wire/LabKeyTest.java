package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabKeyTest {
  private static final String KEY = "sixteen letters!";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aKeyReadsTheSameHoweverAnEditorSavedIt(String charset) throws IOException {
    Path file =
        Files.write(folder.resolve("lab.key"), ("\uFEFF" + KEY + " \r\n\r\n").getBytes(charset));
    assertThat(LabKey.read(file).reveal()).isEqualTo(KEY);
  }

  @Test
  void aBadKeyFileIsRefusedWithoutShowingWhatIsInIt() throws IOException {
    Path file = folder.resolve("lab.key");
    assertThatThrownBy(() -> LabKey.read(file)).hasMessageContaining("does not exist");
    Files.writeString(file, "hunter2");
    assertThatThrownBy(() -> LabKey.read(file))
        .hasMessageContaining("has 7 characters")
        .hasMessageNotContaining("hunter2");
    Files.writeString(file, KEY + "\n" + KEY);
    assertThatThrownBy(() -> LabKey.read(file))
        .hasMessageContaining("several lines")
        .hasMessageNotContaining(KEY);
  }
}
