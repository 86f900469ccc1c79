package io.landpulse.model.codec;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Digests of text that are the same on every host and in every release. */
public final class Hashes {
  private Hashes() {}

  /** The first 64 bits of the SHA-256 of the parts, joined by line feeds. */
  public static long fingerprint(String... parts) {
    return ByteBuffer.wrap(sha256(parts)).getLong();
  }

  /** The first 128 bits of the same digest, in hexadecimal. */
  public static String id(String... parts) {
    return HexFormat.of().formatHex(sha256(parts), 0, 16);
  }

  private static byte[] sha256(String... parts) {
    try {
      return MessageDigest.getInstance("SHA-256")
          .digest(String.join("\n", parts).getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
