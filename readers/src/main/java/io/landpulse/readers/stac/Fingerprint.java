package io.landpulse.readers.stac;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.scene.Scene;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeMap;

/** Digests that identify scenes, items and requests, which are too long to keep whole. */
final class Fingerprint {
  private Fingerprint() {}

  /** The first 128 bits of SHA-256 over each part's length and text, in hexadecimal. */
  static String of(List<?> parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Object part : parts) {
        String text = String.valueOf(part);
        digest.update((text.length() + ":" + text).getBytes(UTF_8));
      }
      return HexFormat.of().formatHex(digest.digest(), 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /**
   * A scene's fingerprint, which changes when it is reprocessed or described anew, but not when a
   * URL's token changes.
   */
  static String of(Scene scene) {
    List<Object> parts = new ArrayList<>(List.of(scene.name(), scene.time(), scene.revision()));
    new TreeMap<>(scene.bands()).forEach((band, asset) -> parts.add(band + " " + text(asset)));
    Scene.Quality quality = scene.quality();
    if (quality != null) {
      parts.add(text(quality.asset()) + " " + quality.keep() + " " + quality.rejectBits());
    }
    return of(parts);
  }

  private static String text(Scene.Asset asset) {
    return "%s %s %s %s %s"
        .formatted(
            Hrefs.withoutQuery(asset.location()),
            asset.index(),
            asset.scale(),
            asset.offset(),
            asset.nodata());
  }
}
