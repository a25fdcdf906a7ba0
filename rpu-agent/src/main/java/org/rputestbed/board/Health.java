package org.rputestbed.board;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One reading of a board's sensors. A null means that it has no such sensor. */
public record Health(@Nullable Double celsius, @Nullable Boolean undervolted) {
  /** Where a Raspberry Pi begins to slow itself down. */
  static final double HOT_CELSIUS = 80;

  /**
   * Reads the hottest thermal zone and any undervoltage alarm under {@code sysfs}, usually /sys.
   */
  public static Health read(Path sysfs) {
    OptionalDouble millidegrees = highest(sysfs.resolve("class/thermal"), "thermal_zone*", "temp");
    OptionalDouble alarm = highest(sysfs.resolve("class/hwmon"), "hwmon*", "in0_lcrit_alarm");
    return new Health(
        millidegrees.isPresent() ? millidegrees.getAsDouble() / 1000 : null,
        alarm.isPresent() ? alarm.getAsDouble() > 0 : null);
  }

  public boolean isHot() {
    return celsius != null && celsius >= HOT_CELSIUS;
  }

  public boolean isUndervolted() {
    return undervolted != null && undervolted;
  }

  /** Devices are numbered in the order that the kernel found them, so all are read. */
  private static OptionalDouble highest(Path folder, String devices, String file) {
    List<Long> values = new ArrayList<>();
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, devices)) {
      found.forEach(device -> number(device.resolve(file)).ifPresent(values::add));
    } catch (IOException e) {
      return OptionalDouble.empty();
    }
    return values.stream().mapToDouble(Long::doubleValue).max();
  }

  private static OptionalLong number(Path file) {
    try {
      return OptionalLong.of(Long.parseLong(Files.readString(file).strip()));
    } catch (IOException | NumberFormatException e) {
      return OptionalLong.empty();
    }
  }
}
