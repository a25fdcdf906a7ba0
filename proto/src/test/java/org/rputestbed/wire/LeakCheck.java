package org.rputestbed.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Fails a test class after which Netty finds a leaked buffer. The parent pom gives it to every
 * module.
 */
public final class LeakCheck implements AfterAllCallback {
  static final Queue<String> LEAKS = new LinkedBlockingQueue<>();

  /** Netty looks for collected buffers when it hands out a new one. */
  static void look() {
    System.gc();
    ByteBufAllocator.DEFAULT.directBuffer(1).release();
  }

  @Override
  public void afterAll(ExtensionContext context) {
    look();
    assertThat(LEAKS.poll()).as("a leaked Netty buffer").isNull();
  }
}
