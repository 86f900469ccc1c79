package io.landpulse.readers.fetch;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Paths and URLs, as people write them and as messages show them. */
public final class FileLocations {
  private static final Pattern WEB = Pattern.compile("(?i)(/vsicurl/)?https?://.+");
  private static final Pattern OTHER_SCHEME = Pattern.compile("(?i)[a-z][a-z0-9]+://.*|/vsi.*");

  private FileLocations() {}

  /**
   * Turns a path from {@code folder}, or a URL, into a location. If it is neither, the message of
   * the {@link IllegalArgumentException} is worded to follow the quoted text.
   */
  public static URI resolve(Path folder, String text) {
    try {
      if (WEB.matcher(text).matches()) {
        return new URI(text.replaceFirst("^/vsicurl/", "").replace(" ", "%20"));
      }
      if (text.startsWith("file:/")) {
        return Path.of(new URI(text.replace(" ", "%20")).getPath()).toUri();
      }
      if (OTHER_SCHEME.matcher(text).matches()) {
        throw new IllegalArgumentException("cannot be read; use a path or an http or https URL");
      }
      Path path = folder.resolve(text);
      // Backslashes suggest that the path was written on Windows.
      if (text.contains("\\") && !Files.exists(path)) {
        path = folder.resolve(text.replace('\\', '/'));
      }
      return path.toAbsolutePath().toUri();
    } catch (URISyntaxException | InvalidPathException e) {
      throw new IllegalArgumentException("is neither a path nor a URL", e);
    }
  }

  public static boolean isLocal(URI location) {
    return "file".equalsIgnoreCase(location.getScheme());
  }

  /** The last part of the path. A query is left out, since it may hold a token. */
  public static String fileName(URI location) {
    String path = String.valueOf(location.getPath());
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
