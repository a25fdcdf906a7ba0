package org.rputestbed.wire;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import org.rputestbed.wire.v1.Refusal;

/** A connection could not be made, was refused or was lost. The message says which. */
public final class LinkException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int MAX_PEER_TEXT = 400;

  private final Refusal.Reason reason;

  /** A fault that nobody put a name to: silence, a reset, an unknown host. */
  public LinkException(String message) {
    this(Refusal.Reason.REASON_UNSPECIFIED, message);
  }

  public LinkException(Refusal.Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** A peer sent what the protocol does not allow. */
  public static LinkException badMessage(String what) {
    return new LinkException(Refusal.Reason.BAD_MESSAGE, "bad message: " + what);
  }

  /** Refuses a size or an index from a peer outside {@code min} to {@code max}, both included. */
  public static int checked(String what, long value, long min, long max) {
    if (value < min || value > max) {
      throw badMessage(what + " is " + value + ", outside " + min + " to " + max);
    }
    return (int) value;
  }

  /** The fault behind a failed future or a Netty event. */
  public static LinkException from(Throwable failure) {
    Throwable cause = failure;
    while (!(cause instanceof LinkException) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof LinkException known) {
      return known;
    }
    String message = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    // The native transport puts the name of the system call in front.
    LinkException link =
        new LinkException(message.replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", ""));
    link.initCause(cause);
    return link;
  }

  /** A peer's text, made safe for a log line or a terminal. */
  public static String printable(String text) {
    String line = text.replaceAll("\\p{Cc}", "?");
    return line.length() > MAX_PEER_TEXT ? line.substring(0, MAX_PEER_TEXT) + "..." : line;
  }

  public Refusal.Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
