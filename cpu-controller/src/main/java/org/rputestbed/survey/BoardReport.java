package org.rputestbed.survey;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rputestbed.lab.Board;

/**
 * What a board said of itself. If it did not answer, the texts are empty and the numbers null.
 *
 * @param failure why it is not reachable, or null
 * @param holder who is using it, or empty if it is idle
 * @param lacks what this release can do and its agent cannot
 */
public record BoardReport(
    Board board,
    @Nullable String failure,
    String version,
    String architecture,
    String kernel,
    @Nullable Double roundTripSeconds,
    @Nullable Double temperatureCelsius,
    @Nullable Boolean undervolted,
    String holder,
    List<String> lacks) {
  /** Of a board that lacks nothing. */
  public BoardReport(
      Board board,
      @Nullable String failure,
      String version,
      String architecture,
      String kernel,
      @Nullable Double roundTripSeconds,
      @Nullable Double temperatureCelsius,
      @Nullable Boolean undervolted,
      String holder) {
    this(
        board,
        failure,
        version,
        architecture,
        kernel,
        roundTripSeconds,
        temperatureCelsius,
        undervolted,
        holder,
        List.of());
  }

  public boolean reachable() {
    return failure == null;
  }
}
