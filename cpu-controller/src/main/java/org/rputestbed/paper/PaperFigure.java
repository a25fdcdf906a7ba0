package org.rputestbed.paper;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A figure of the paper: one setting varies, and the others are held. */
public enum PaperFigure {
  FIG_6A("6a", "snr-db", -10, 6, Case.USERS),
  FIG_6B("6b", "cycles", 1, 8, Case.USERS),
  FIG_7A("7a", "visible-users", 1, 16, 0),
  FIG_7B("7b", "cycles", 1, 8, 8);

  /** The paper's receivers, and then the one that this testbed adds. */
  public static final List<String> RECEIVERS =
      List.of("sdk-adaptive", "sdk-sanchez", "bdk", "zf", "sdk", "vdk");

  private final String number;
  private final String axis;
  private final int first;
  private final int last;
  private final int visibleUsers;

  PaperFigure(String number, String axis, int first, int last, int visibleUsers) {
    this.number = number;
    this.axis = axis;
    this.first = first;
    this.last = last;
    this.visibleUsers = visibleUsers;
  }

  static PaperFigure numbered(String number) {
    return valueOf("FIG_" + number.toUpperCase(Locale.ROOT));
  }

  /** The option that varies. */
  public String axis() {
    return axis;
  }

  /** Its values. */
  public IntStream positions() {
    return IntStream.rangeClosed(first, last);
  }

  /** A receiver at one of the {@link #positions}. */
  public Case at(String receiver, int position) {
    return switch (this) {
      case FIG_6A -> new Case(receiver, position, 1, visibleUsers);
      case FIG_6B, FIG_7B -> new Case(receiver, 0, position, visibleUsers);
      case FIG_7A -> new Case(receiver, 0, 1, position);
    };
  }

  @Override
  public String toString() {
    return number;
  }
}
