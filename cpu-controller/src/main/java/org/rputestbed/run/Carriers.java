package org.rputestbed.run;

import java.util.List;
import org.rputestbed.text.Words;

/** The sample vectors a second of LTE and NR carriers: one for each subcarrier and symbol. */
final class Carriers {
  /** A resource block is 12 subcarriers, with 14 symbols a millisecond at 15 kHz. */
  private static final int BLOCK_RATE = 12 * 14_000;

  /** NR is at 30 kHz, where each of its blocks counts twice. */
  private record Carrier(String name, int blocks) {}

  private static final List<Carrier> WIDEST_FIRST =
      List.of(
          new Carrier("NR at 100 MHz", 2 * 273),
          new Carrier("NR at 40 MHz", 2 * 106),
          new Carrier("LTE at 20 MHz", 100),
          new Carrier("LTE at 10 MHz", 50),
          new Carrier("LTE at 5 MHz", 25),
          new Carrier("LTE at 3 MHz", 15),
          new Carrier("LTE at 1.4 MHz", 6));

  private Carriers() {}

  /** The widest carrier that so many vectors a second would carry, in words. */
  static String widestWithin(double vectorsPerSecond) {
    double blocks = vectorsPerSecond / BLOCK_RATE;
    return WIDEST_FIRST.stream()
        .filter(carrier -> carrier.blocks() <= blocks)
        .map(Carrier::name)
        .findFirst()
        .orElseGet(
            () ->
                blocks >= 1
                    ? Words.count((long) blocks, "LTE resource block")
                    : (int) (12 * blocks) + " of the 12 subcarriers of an LTE resource block");
  }
}
