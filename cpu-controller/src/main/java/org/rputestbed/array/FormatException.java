package org.rputestbed.array;

import java.io.IOException;

/**
 * A file that cannot be read. The message continues a sentence that starts with the file's name.
 */
final class FormatException extends IOException {
  private static final long serialVersionUID = 1L;

  FormatException(String predicate) {
    super(predicate);
  }

  static FormatException damaged(String detail) {
    return new FormatException("is damaged or cut short (" + detail + "); copy or save it again");
  }

  static FormatException cutShort(long claimed, long held) {
    return damaged("its header claims " + claimed + " numbers and it holds " + held);
  }
}
