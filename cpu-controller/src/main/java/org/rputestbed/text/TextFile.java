package org.rputestbed.text;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.rputestbed.input.BadInputException;

/** Opens text files in whichever Unicode encoding they were saved. */
public final class TextFile {
  /** What a byte that is not valid in the file's encoding reads as. */
  public static final char UNDECODABLE = '\uFFFD';

  private TextFile() {}

  /** Reads UTF-8, UTF-16 or UTF-32, without the byte-order mark if there is one. */
  public static BufferedReader open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.mark(4);
      Charset charset = charset(in.readNBytes(4));
      in.reset();
      BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
      reader.mark(1);
      if (reader.read() != '\uFEFF') {
        reader.reset();
      }
      return reader;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Without a mark, the zero bytes beside a first ASCII letter tell the encoding. */
  private static Charset charset(byte[] start) {
    String hex = HexFormat.of().formatHex(start);
    if (hex.equals("fffe0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (hex.equals("0000feff")) {
      return Charset.forName("UTF-32BE");
    }
    if (hex.matches("fffe.*|..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    return hex.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }

  /** The one-line refusal of a file that could not be opened or read. */
  public static BadInputException unreadable(Path file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = " does not exist; check the path";
    } else if (cause instanceof AccessDeniedException) {
      reason = " may not be read by this user; check its permissions";
    } else if (Files.isDirectory(file)) {
      reason = " is a folder; name a file";
    } else {
      reason = " cannot be read: " + Words.oneLine(String.valueOf(cause.getMessage()));
    }
    return new BadInputException(file + reason, cause);
  }
}
