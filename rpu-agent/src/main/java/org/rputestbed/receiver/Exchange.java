package org.rputestbed.receiver;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.api.Internal;

/**
 * What a receiver puts on the links and keeps between cycles. Every message is checked against it,
 * and memory and frame limits derive from it. Start from {@link #of}:
 *
 * <pre>{@code
 * Exchange.of(scenario).up(2 * users, users).memory(3 * users)
 * }</pre>
 */
public final class Exchange {
  /**
   * One message.
   *
   * @param rows complex values for each vector
   * @param note real numbers for each block and cycle
   */
  public record Load(int rows, int note) {
    public Load {
      if (rows < 0 || note < 0) {
        throw new IllegalArgumentException(rows + " rows with a note of " + note + " numbers");
      }
    }
  }

  private final Load down;
  private final Load up;
  private final Load answer;
  private final int memoryRows;
  private final boolean float32Notes;

  private Exchange(Load down, Load up, Load answer, int memoryRows, boolean float32Notes) {
    this.down = down;
    this.up = up;
    this.answer = answer;
    this.memoryRows = memoryRows;
    this.float32Notes = float32Notes;
  }

  /** K values a vector each way and to the controller, no notes, and K rows of memory. */
  public static Exchange of(Scenario scenario) {
    Load estimates = new Load(scenario.users(), 0);
    return new Exchange(estimates, estimates, estimates, scenario.users(), false);
  }

  /** What {@link Receiver#sizes} describes: as many rows in every message. */
  @Internal
  public static Exchange of(Scenario scenario, Sizes sizes) {
    return new Exchange(
        new Load(sizes.rows(), sizes.downNote()),
        new Load(sizes.rows(), sizes.upNote()),
        new Load(sizes.rows(), 0),
        scenario.users(),
        sizes.float32Notes());
  }

  /** With this message away from the root. It must be the same for every agent. */
  public Exchange down(int rows, int note) {
    return new Exchange(new Load(rows, note), up, answer, memoryRows, float32Notes);
  }

  public Load down() {
    return down;
  }

  /** With this message towards the root. */
  public Exchange up(int rows, int note) {
    return new Exchange(down, new Load(rows, note), answer, memoryRows, float32Notes);
  }

  public Load up() {
    return up;
  }

  /**
   * With this message from the root to the controller, which {@link Stage#answer} makes. Its first
   * K rows are the estimates.
   */
  public Exchange answer(int rows, int note) {
    return new Exchange(down, up, new Load(rows, note), memoryRows, float32Notes);
  }

  public Load answer() {
    return answer;
  }

  /** With so many rows in {@link Batch#memory()}. */
  public Exchange memory(int rows) {
    return new Exchange(down, up, answer, new Load(rows, 0).rows(), float32Notes);
  }

  public int memoryRows() {
    return memoryRows;
  }

  /** With notes rounded to float32, which halves their bytes. */
  public Exchange withFloat32Notes() {
    return new Exchange(down, up, answer, memoryRows, true);
  }

  public boolean float32Notes() {
    return float32Notes;
  }

  /** What the root sends the controller: a {@link CentralReceiver} leaves its way up unfinished. */
  @Internal
  public Load toController(Receiver receiver) {
    return receiver instanceof CentralReceiver ? up : answer;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Exchange that && parts().equals(that.parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  private List<Object> parts() {
    return List.of(down, up, answer, memoryRows, float32Notes);
  }
}
