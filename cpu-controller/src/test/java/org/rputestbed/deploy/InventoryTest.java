package org.rputestbed.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rputestbed.lab.Board;
import org.rputestbed.lab.Lab;
import org.rputestbed.lab.Shape;
import org.rputestbed.wire.Endpoint;
import org.rputestbed.wire.LabKey;

class InventoryTest {
  private static Lab lab(Path keyFile, Board... boards) {
    return new Lab(List.of(boards), Shape.CHAIN, LabKey.random(), keyFile, null);
  }

  private static Board board(String name, String address) {
    return Board.at(name, Endpoint.parse(address, 7400));
  }

  @Test
  void namesThatAnsibleWouldInterpretAreReplaced() {
    Lab lab =
        lab(
            Path.of("k"),
            board("rpu-1", "a"),
            board("pi[1:3]", "b"),
            board("all", "c"),
            board("board.2", "d"));
    assertThat(new Inventory(lab).hosts().keySet())
        .containsExactly("rpu-1", "board.2", "board.3", "board.4");
  }

  @Test
  void itNamesTheKeysFileAndNeverHoldsTheKey() {
    Lab lab = lab(Path.of("/shelf/lab.key"), board("rpu-1", "a"));
    assertThat(new Inventory(lab).yaml(null))
        .contains("/shelf/lab.key")
        .doesNotContain(lab.key().reveal(), "ansible_user");
  }

  @Test
  void twoAgentsOnOneHostAreRefused() {
    assertThatThrownBy(
            () -> new Inventory(lab(Path.of("k"), board("x", "pi"), board("y", "PI:7500"))))
        .hasMessageContaining("x and y are both on");
  }

  @Test
  void aLabWithoutAKeyIsRefused() {
    assertThatThrownBy(() -> new Inventory(lab(null, board("x", "pi"))).yaml(null))
        .hasMessageContaining("key-file");
  }
}
