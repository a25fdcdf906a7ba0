package org.rputestbed.recording;

import java.util.function.LongUnaryOperator;

/** So many positions, each of which stands for an index or a place in storage. */
record Axis(long length, LongUnaryOperator places) {
  static final Axis SINGLE = strided(1, 0);

  static Axis strided(long length, long stride) {
    return new Axis(length, position -> position * stride);
  }

  long at(long position) {
    return places.applyAsLong(position);
  }

  /** This axis and {@code inner} as one, along which {@code inner} changes fastest. */
  Axis merge(Axis inner) {
    return new Axis(
        length * inner.length,
        position -> at(position / inner.length) + inner.at(position % inner.length));
  }

  /** The positions of this axis that {@code picked} stands for. */
  Axis select(Axis picked) {
    return new Axis(picked.length, position -> at(picked.at(position)));
  }
}
