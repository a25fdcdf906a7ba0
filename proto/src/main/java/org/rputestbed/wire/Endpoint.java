package org.rputestbed.wire;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rputestbed.input.BadInputException;

/**
 * A host and a TCP port, not yet resolved.
 *
 * @param host a name, or an IPv4 or IPv6 address without brackets
 * @param port 0 lets the system choose one to listen on
 */
public record Endpoint(String host, int port) {
  /** Where an agent listens unless told otherwise. */
  public static final int AGENT_PORT = 7400;

  private static final Pattern HOST = Pattern.compile("[\\p{L}\\p{N}_:][\\p{L}\\p{N}_.:%-]{0,252}");
  private static final Pattern BRACKETED = Pattern.compile("\\[([^\\]]*)](?::(.*))?");

  /** Refuses what cannot be a host or a port. */
  public Endpoint {
    if (!HOST.matcher(host).matches()) {
      throw new BadInputException(
          "'" + host + "' is not a host name or address; write HOST or HOST:PORT");
    }
    BadInputException.requireRange("the port of " + host, port, 0, 65_535);
  }

  /** Reads {@code host}, {@code host:port}, a bare IPv6 address or {@code [address]:port}. */
  public static Endpoint parse(String text, int defaultPort) {
    String address = text.strip();
    Matcher bracketed = BRACKETED.matcher(address);
    if (bracketed.matches()) {
      String port = bracketed.group(2);
      return new Endpoint(bracketed.group(1), port == null ? defaultPort : port(port, text));
    }
    int colon = address.indexOf(':');
    if (colon < 0 || colon != address.lastIndexOf(':')) {
      return new Endpoint(address, defaultPort);
    }
    return new Endpoint(address.substring(0, colon), port(address.substring(colon + 1), text));
  }

  /** The given port on 127.0.0.1. */
  public static Endpoint loopback(int port) {
    return new Endpoint("127.0.0.1", port);
  }

  private static int port(String digits, String text) {
    if (!digits.matches("[0-9]{1,9}")) {
      throw new BadInputException("the port in '" + text + "' is not a number; write HOST:PORT");
    }
    return Integer.parseInt(digits);
  }

  /** Asks the system's resolver, which alone knows mDNS. It blocks: keep it off event loops. */
  public InetSocketAddress resolve() throws UnknownHostException {
    return new InetSocketAddress(InetAddress.getByName(host), port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
