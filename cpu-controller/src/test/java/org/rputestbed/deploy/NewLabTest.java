package org.rputestbed.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rputestbed.input.BadInputException;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.LabFile;
import org.rputestbed.lab.Shape;
import org.rputestbed.wire.Endpoint;

class NewLabTest {
  @TempDir Path folder;

  private static NewLab lab(String... boards) {
    return NewLab.of(List.of(boards), Shape.RING, null);
  }

  @Test
  void theFileReadsBackAsTheLabThatWasNamed() {
    Path file = folder.resolve("new folder/shelf.yaml");
    lab("007@pi1.local,", "[fd00::2]:7500", "no").write(file, false);

    Lab lab = LabFile.read(file);

    assertThat(lab.boards())
        .containsExactly(
            Board.at("rpu-1", new Endpoint("pi1.local", 7400)),
            Board.at("rpu-2", new Endpoint("fd00::2", 7500)),
            Board.at("rpu-3", new Endpoint("no", 7400)));
    assertThat(lab.shape()).isEqualTo(Shape.RING);
    assertThat(lab.sshUser()).isEqualTo("007");
    assertThat(lab.key().isSecret()).isTrue();
  }

  @Test
  void theKeyIsForItsOwnerAloneAndIsNeverReplaced() throws IOException {
    KeyFile first = lab("a").write(folder.resolve("lab.yaml"), false);
    String key = Files.readString(first.path());

    KeyFile second = lab("a", "b").write(folder.resolve("lab.yaml"), true);

    assertThat(first).isEqualTo(new KeyFile(folder.resolve("lab.key"), true, false));
    assertThat(second.isNew()).isFalse();
    assertThat(second.path()).hasContent(key);
    assertThat(Files.getPosixFilePermissions(second.path()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void aKeyThatOthersCanReadIsPointedOut() throws IOException {
    Path key = Files.writeString(folder.resolve("lab.key"), "sixteen letters or more");
    Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-r-----"));
    assertThat(lab("a").write(folder.resolve("lab.yaml"), false).exposed()).isTrue();
  }

  @Test
  void aKeyThatCannotServeIsRefusedAndKept() throws IOException {
    Path key = Files.writeString(folder.resolve("lab.key"), "short");
    assertThatThrownBy(() -> lab("a").write(folder.resolve("lab.yaml"), true))
        .hasMessageContaining("needs 16");
    assertThat(key).hasContent("short");
    assertThat(folder.resolve("lab.yaml")).doesNotExist();
  }

  @Test
  void aDifferentLabFileIsKept() throws IOException {
    Path file = folder.resolve("lab.yaml");
    lab("a").write(file, false);
    lab("a").write(file, false);
    String before = Files.readString(file);
    assertThatThrownBy(() -> lab("b").write(file, false)).hasMessageContaining("--force");
    assertThat(file).hasContent(before);
  }

  @Test
  void theLabFileCannotTakeTheKeysPlace() {
    assertThatThrownBy(() -> lab("a").write(folder.resolve("LAB.key"), true))
        .hasMessageContaining("cannot be the lab file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,A:7400|given twice",
        "pi@a,ana@b|both pi and ana",
        "a:0|from 1 to 65534",
        "-oProxyCommand|not a host name",
        "-l@a|not a login name",
        ",|the number of boards is 0"
      })
  void whatCouldNotWorkIsRefused(String boards, String message) {
    assertThatThrownBy(() -> lab(boards))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
