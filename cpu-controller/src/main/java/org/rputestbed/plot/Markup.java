package org.rputestbed.plot;

/** Keeps users' text as text in HTML and SVG. */
public final class Markup {
  private Markup() {}

  /** Safe as an element's content and as a quoted attribute. */
  public static String escape(String text) {
    var out = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.appendCodePoint(allowedInXml(c) ? c : 0xfffd);
              }
            });
    return out.toString();
  }

  private static boolean allowedInXml(int c) {
    return c == '\n'
        || (!Character.isISOControl(c)
            && Character.getType(c) != Character.SURROGATE
            && c != 0xfffe
            && c != 0xffff);
  }
}
