package org.rputestbed.recording;

import java.util.function.LongUnaryOperator;

/** So many positions, each of which stands for an index or a place in storage. */
record Positions(long length, LongUnaryOperator places) {
  static final Positions SINGLE = strided(1, 0);

  static Positions strided(long length, long stride) {
    return new Positions(length, position -> position * stride);
  }

  long at(long position) {
    return places.applyAsLong(position);
  }

  /** This axis and {@code inner} as one, along which {@code inner} changes fastest. */
  Positions merge(Positions inner) {
    return new Positions(
        length * inner.length,
        position -> at(position / inner.length) + inner.at(position % inner.length));
  }

  /** The positions of this axis that {@code picked} stands for. */
  Positions select(Positions picked) {
    return new Positions(picked.length, position -> at(picked.at(position)));
  }
}
