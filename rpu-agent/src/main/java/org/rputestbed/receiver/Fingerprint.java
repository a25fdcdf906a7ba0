package org.rputestbed.receiver;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** A digest of a receiver's compiled code: its class, and the classes that that leads to. */
final class Fingerprint {
  private static final int MAX_CLASSES = 2000;
  private static final int DIGEST_BYTES = 6;

  /** The bytes after each tag of a class file's constant pool; text has a length of its own. */
  private static final int[] ENTRY_BYTES = {
    0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2
  };

  private static final int TEXT = 1;
  private static final int CLASS = 7;

  private Fingerprint() {}

  static String of(Class<?> type, boolean builtIn) {
    String first = type.getName().replace('.', '/');
    String home = first.substring(0, first.lastIndexOf('/') + 1);
    Set<String> seen = new HashSet<>(Set.of(first));
    Deque<String> open = new ArrayDeque<>(seen);
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      while (!open.isEmpty() && seen.size() < MAX_CLASSES) {
        try (InputStream in = type.getResourceAsStream("/" + open.remove() + ".class")) {
          if (in != null) {
            byte[] code = in.readAllBytes();
            digest.update(code);
            for (String name : classesNamedIn(code)) {
              if ((builtIn ? name.startsWith(home) : isUsers(name, home)) && seen.add(name)) {
                open.add(name);
              }
            }
          }
        }
      }
      return HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new IllegalStateException("cannot read the code of " + type.getName(), e);
    }
  }

  /** Java, EJML and the testbed differ between machines that run the very same receiver. */
  private static boolean isUsers(String name, String home) {
    return (!home.isEmpty() && name.startsWith(home))
        || !name.matches("(java|javax|jdk|org/ejml|org/rputestbed)/.*|\\[.*");
  }

  private static List<String> classesNamedIn(byte[] code) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(code));
    in.skipNBytes(8);
    String[] texts = new String[in.readUnsignedShort()];
    List<Integer> names = new ArrayList<>();
    for (int index = 1; index < texts.length; ) {
      int tag = in.readUnsignedByte();
      if (tag == TEXT) {
        texts[index] = in.readUTF();
      } else if (tag == CLASS) {
        names.add(in.readUnsignedShort());
      } else {
        in.skipNBytes(ENTRY_BYTES[tag]);
      }
      // A long or a double takes two places.
      index += ENTRY_BYTES[tag] == 8 ? 2 : 1;
    }
    return names.stream().map(index -> texts[index]).toList();
  }
}
