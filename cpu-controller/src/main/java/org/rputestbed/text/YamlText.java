package org.rputestbed.text;

import com.fasterxml.jackson.databind.node.TextNode;

/** Puts users' text into the YAML files that are written for people and other programs. */
public final class YamlText {
  private YamlText() {}

  /** A double-quoted scalar, which no reader takes for a number, a boolean or structure. */
  public static String quote(Object text) {
    return TextNode.valueOf(text.toString()).toString();
  }
}
