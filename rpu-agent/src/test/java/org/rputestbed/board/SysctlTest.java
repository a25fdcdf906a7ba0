package org.rputestbed.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SysctlTest {
  @Test
  void aMachineWithoutProcIsAskedForItsCpu(@TempDir Path folder) throws Exception {
    Path program =
        Files.writeString(
            folder.resolve("sysctl"),
            "#!/bin/sh\n[ \"$*\" = '-n machdep.cpu.brand_string' ] && echo 'Apple M2 Pro'\n");
    assertThat(program.toFile().setExecutable(true)).isTrue();
    String missing = folder.resolve("missing").toString();

    assertThat(Machines.cpu(missing, new Sysctl(program))).isEqualTo("Apple M2 Pro");
    assertThat(Machines.cpu(missing, new Sysctl(Path.of(missing)))).isEqualTo("unknown");
    assertThat(new Sysctl(program).value("kern.other")).isEmpty();
  }
}
