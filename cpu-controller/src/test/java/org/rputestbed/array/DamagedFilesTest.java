package org.rputestbed.array;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class DamagedFilesTest {
  private static final int TRIES = Integer.getInteger("rpu.mutations", 60);

  @Test
  @Timeout(500)
  void damageGivesValuesOrOneLine(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    for (Mutations file : Mutations.OF_EACH_STRUCTURE) {
      int before =
          Mutations.readAll(Files.write(folder.resolve("x"), file.with(ByteBuffer.allocate(0))));
      int noticed = 0;
      for (int i = 0; i < TRIES; i++) {
        byte[] edits = new byte[3 * (1 + i % 8)];
        random.nextBytes(edits);
        Path damaged = Files.write(folder.resolve("x"), file.with(ByteBuffer.wrap(edits)));
        noticed += Mutations.readAll(damaged) > before ? 1 : 0;
      }
      assertThat(noticed).isPositive();
    }
  }
}
