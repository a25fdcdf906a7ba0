package org.rputestbed.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HealthTest {
  @TempDir Path sysfs;

  private void write(String file, String text) throws IOException {
    Files.createDirectories(sysfs.resolve(file).getParent());
    Files.writeString(sysfs.resolve(file), text + "\n");
  }

  @Test
  void theHottestZoneAndAnAlarmAtAnyIndexAreRead() throws IOException {
    write("class/thermal/thermal_zone0/temp", "45123");
    write("class/thermal/thermal_zone1/temp", "81500");
    write("class/thermal/thermal_zone2/temp", "unreadable");
    write("class/hwmon/hwmon0/name", "cpu_thermal");
    write("class/hwmon/hwmon3/in0_lcrit_alarm", "1");
    assertThat(Health.read(sysfs)).isEqualTo(new Health(81.5, true)).matches(Health::isHot);
  }

  @Test
  void aMachineWithoutSensorsIsNotTakenForAHealthyOne() {
    assertThat(Health.read(sysfs)).isEqualTo(new Health(null, null));
  }
}
