package org.rputestbed.wire;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.rputestbed.input.BadInputException;

/** The secret that a lab's controller and agents share. It is never sent or printed. */
public final class LabKey {
  /** No secret: what agents on loopback use when they are given no key file. */
  public static final LabKey NONE = new LabKey("no key");

  private static final int MIN_LENGTH = 16;
  private static final int MAX_FILE_BYTES = 4096;
  private static final String ALGORITHM = "HmacSHA256";

  private final String secret;

  private LabKey(String secret) {
    this.secret = secret;
  }

  /** A new key of 256 random bits. */
  public static LabKey random() {
    byte[] bits = new byte[32];
    new SecureRandom().nextBytes(bits);
    return new LabKey(HexFormat.of().formatHex(bits));
  }

  /** Reads a key file: one line of UTF-8 text, 16 characters or more. */
  public static LabKey read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw new BadInputException("key file " + file + " is too long; a key is one line of text");
      }
      return parse(decode(bytes), "key file " + file);
    } catch (NoSuchFileException e) {
      throw new BadInputException(
          "key file " + file + " does not exist; `cpu-controller init` makes one", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(
          "key file " + file + " may not be read by this user; check its owner", e);
    } catch (IOException e) {
      throw new BadInputException("cannot read key file " + file + ": " + e.getMessage(), e);
    }
  }

  /** Takes a key's text; {@code origin} names it in errors. Outer white space is not part of it. */
  public static LabKey parse(String text, String origin) {
    String line = text.replace("\uFEFF", "").strip();
    if (line.lines().count() > 1) {
      throw new BadInputException(origin + " has several lines; a key is one line of text");
    }
    if (line.length() < MIN_LENGTH) {
      throw new BadInputException(
          origin + " has " + line.length() + " characters; a key needs " + MIN_LENGTH + " or more");
    }
    return new LabKey(line);
  }

  /** Windows PowerShell saves text as UTF-16 with a byte-order mark. */
  private static String decode(byte[] bytes) {
    boolean utf16 = bytes.length >= 2 && (bytes[0] & 0xFE) == 0xFE && (bytes[0] ^ bytes[1]) == 1;
    return new String(bytes, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
  }

  /** The key's text, for a key file or the standard input of a local agent. */
  public String reveal() {
    return secret;
  }

  /** Whether this is a real key, not {@link #NONE}. */
  public boolean isSecret() {
    return this != NONE;
  }

  byte[] sign(byte[]... parts) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), ALGORITHM));
      for (byte[] part : parts) {
        mac.update(part);
      }
      return mac.doFinal();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has " + ALGORITHM, e);
    }
  }

  @Override
  public String toString() {
    return isSecret() ? "LabKey[hidden]" : "LabKey[none]";
  }
}
