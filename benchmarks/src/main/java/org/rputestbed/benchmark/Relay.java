package org.rputestbed.benchmark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;

/**
 * The least that a hop can cost in Java: a process that passes bytes along a chain and does nothing
 * else. It takes its own port on loopback, and that of the next relay unless it is the last.
 */
final class Relay {
  private Relay() {}

  public static void main(String[] ports) throws IOException {
    try (ServerSocketChannel server = ServerSocketChannel.open().bind(loopback(ports[0]))) {
      System.out.println("listening on " + ports[0]);
      while (true) {
        try (SocketChannel parent = server.accept();
            SocketChannel child =
                ports.length > 1 ? SocketChannel.open(loopback(ports[1])) : parent;
            Selector selector = Selector.open()) {
          lead(parent, child, selector);
          lead(child, parent, selector);
          passOn(selector);
        }
      }
    }
  }

  private static InetSocketAddress loopback(String port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
  }

  private static void lead(SocketChannel from, SocketChannel to, Selector selector)
      throws IOException {
    from.setOption(StandardSocketOptions.TCP_NODELAY, true)
        .configureBlocking(false)
        .register(selector, SelectionKey.OP_READ, to);
  }

  /** Until either end closes. One short message is under way at a time, so a write takes it all. */
  private static void passOn(Selector selector) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocateDirect(4096);
    while (true) {
      selector.select();
      for (SelectionKey ready : selector.selectedKeys()) {
        if (((SocketChannel) ready.channel()).read(bytes.clear()) < 0) {
          return;
        }
        ((SocketChannel) ready.attachment()).write(bytes.flip());
      }
      selector.selectedKeys().clear();
    }
  }
}
