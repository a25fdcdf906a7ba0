package org.rputestbed.array;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** A hidden file that takes its real name only when it is whole. */
final class PendingFile implements AutoCloseable {
  private final Path temporary;
  final FileChannel channel;

  /** Starts in the folder of {@code target}, because a rename is atomic only within one disk. */
  PendingFile(Path target) throws IOException {
    temporary = followLink(target).resolveSibling(".rpu-" + UUID.randomUUID() + ".tmp");
    channel = FileChannel.open(temporary, CREATE_NEW, READ, WRITE);
    temporary.toFile().deleteOnExit();
  }

  private static Path followLink(Path target) throws IOException {
    return Files.exists(target) ? target.toRealPath() : target;
  }

  void write(ByteBuffer bytes, long position) throws IOException {
    for (long next = position; bytes.hasRemaining(); ) {
      next += channel.write(bytes, next);
    }
  }

  void commitAs(Path target) throws IOException {
    channel.force(false);
    Files.move(temporary, followLink(target), ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(temporary);
  }
}
