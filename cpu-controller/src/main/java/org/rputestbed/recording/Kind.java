package org.rputestbed.recording;

import java.util.Locale;

/** The three arrays that a user may give. Each is a stack of matrices, one a block. */
enum Kind {
  CHANNELS("--channel-axes", Role.ANTENNA, Role.USER),
  SAMPLES("--sample-axes", Role.ANTENNA, Role.VECTOR),
  SYMBOLS("--symbol-axes", Role.USER, Role.VECTOR);

  final String axesOption;
  final Role row;
  final Role column;

  Kind(String axesOption, Role row, Role column) {
    this.axesOption = axesOption;
    this.row = row;
    this.column = column;
  }

  /** The axes of one matrix, as the axes option takes them. */
  String matrixAxes() {
    return row + "," + column;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
