package org.rputestbed.live;

import java.util.ArrayList;
import java.util.List;

/** The last so many of something. One thread adds, and any reads. */
final class Recent<T> {
  private final int most;
  private volatile List<T> items = List.of();

  Recent(int most) {
    this.most = most;
  }

  void add(T item) {
    List<T> before = items;
    List<T> after = new ArrayList<>(before.subList(before.size() == most ? 1 : 0, before.size()));
    after.add(item);
    items = after;
  }

  /** Oldest first. */
  List<T> all() {
    return items;
  }
}
