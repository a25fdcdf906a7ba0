package org.rputestbed.lab;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rputestbed.text.Words;
import org.rputestbed.text.YamlFields;

/** What the parents and weights of a lab file must satisfy to make one tree. */
final class ParentRules {
  private ParentRules() {}

  /** Refuses the first board that breaks a rule, at its entry among {@code agents}. */
  static void check(List<YamlFields> agents, List<Board> boards) {
    Map<String, @Nullable String> parents = new HashMap<>();
    boards.forEach(board -> parents.put(board.name(), board.parent()));
    Map<@Nullable String, Board> firstChildren = new HashMap<>();
    for (int i = 0; i < boards.size(); i++) {
      Board board = boards.get(i);
      requireNoCycle(agents.get(i), board, parents);
      Board sibling = firstChildren.putIfAbsent(board.parent(), board);
      if (sibling != null) {
        requireFitBeside(agents.get(i), board, sibling);
      }
    }
  }

  private static void requireNoCycle(
      YamlFields entry, Board board, Map<String, @Nullable String> parents) {
    Set<String> path = new LinkedHashSet<>();
    for (String name = board.name(); name != null; name = parents.get(name)) {
      if (!path.add(name)) {
        throw entry.refuse(
            "parent",
            "the parents form a cycle, %s -> %s; make each path end at the root"
                .formatted(String.join(" -> ", path), name));
      }
    }
  }

  private static void requireFitBeside(YamlFields entry, Board board, Board sibling) {
    String both = Words.quote(sibling.name()) + " and " + Words.quote(board.name());
    if (board.parent() == null) {
      throw entry.refuse("name", both + " are both roots; give every agent but one a parent");
    }
    if ((sibling.weight() == null) != (board.weight() == null)) {
      throw entry.refuse(
          "weight",
          "of the siblings " + both + " only one has a weight; give all of them one, or none");
    }
  }
}
