package org.rputestbed.lab;

import java.util.Locale;

/** How the boards of a lab are wired, when they do not name their parents. */
public enum Shape {
  CHAIN,
  /** A chain whose leaf answers the root directly. */
  RING,
  /** A binary tree in heap order, or the tree that the boards' parents give. */
  TREE,
  /** The first board is everyone's parent. */
  STAR;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
