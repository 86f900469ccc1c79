package io.landpulse.readers.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the hrefs of a document into locations. Every link and asset passes through here, and what
 * a server sent can lead only to http and https.
 */
public final class Hrefs {
  private static final int LONGEST = 16_384;
  // A scheme has two letters or more, since C: is a Windows drive.
  private static final Pattern SCHEME = Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]+):");
  private static final Pattern S3 = Pattern.compile("(?i:s3)://([a-z0-9][a-z0-9.-]{1,62})/(.+)");
  private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");
  private static final String NEEDS_ESCAPE = "\"<>\\^`{|}";

  private Hrefs() {}

  /** Parses a whole http or https URL, and returns null for any other text. */
  public static @Nullable URI web(String text) {
    try {
      URI url = parse(text);
      return isWeb(url) ? url : null;
    } catch (IOException e) {
      return null;
    }
  }

  public static boolean isWeb(URI location) {
    return WebAddresses.isWeb(location) && location.getPort() <= 65_535;
  }

  public static boolean isS3(String href) {
    return "s3".equals(scheme(href));
  }

  /** Where an href leads from the document at {@code base}. */
  public static URI resolve(URI base, String href) throws IOException {
    if (href.isBlank()) {
      throw new IOException("an href is missing");
    }
    String scheme = scheme(href);
    if (isS3(href)) {
      return s3(href, null, "");
    }
    if ("file".equals(base.getScheme()) && (scheme == null || scheme.equals("file"))) {
      return file(base, href, scheme != null);
    }
    URI target = scheme == null ? relative(base, href) : parse(href);
    if (isWeb(target)) {
      return target;
    }
    throw new IOException(
        "file".equals(scheme)
            ? "a remote document may not point to a local file, as " + quote(href) + " does"
            : quote(href) + " is not an http, https or s3 address");
  }

  private static URI relative(URI base, String href) throws IOException {
    // URI.resolve follows the older RFC, in which a bare query drops the last segment.
    return href.startsWith("?")
        ? parse(withoutQuery(base) + href)
        : (base.getRawPath().isEmpty() ? base.resolve("/") : base).resolve(parse(href));
  }

  private static URI file(URI base, String href, boolean hasScheme) throws IOException {
    try {
      if (hasScheme) {
        return Path.of(parse(href)).normalize().toUri();
      }
      // Writers differ on whether a local href is a path or is escaped as a URL.
      Path plain = Path.of(base).resolveSibling(href).normalize();
      if (!Files.exists(plain) && ESCAPE.matcher(href).find()) {
        return Path.of(base.resolve(parse(href))).normalize().toUri();
      }
      return plain.toUri();
    } catch (IllegalArgumentException e) {
      throw new IOException(quote(href) + " is not a path", e);
    }
  }

  /** The web address of an object in a public bucket. */
  public static URI s3(String href, @Nullable URI endpoint, String region) throws IOException {
    Matcher parts = S3.matcher(href);
    if (!parts.matches()) {
      throw new IOException(quote(href) + " is not of the form s3://bucket/key");
    }
    String bucket = parts.group(1);
    String key = parts.group(2).replace("%", "%25").replace("?", "%3F").replace("#", "%23");
    String aws = region.matches("[a-z0-9-]{1,30}") ? "s3." + region : "s3";
    // AWS's certificate does not cover a bucket with a dot as part of the host.
    String root =
        endpoint != null
            ? endpoint + "/" + bucket
            : bucket.contains(".")
                ? "https://" + aws + ".amazonaws.com/" + bucket
                : "https://" + bucket + "." + aws + ".amazonaws.com";
    return resolve(URI.create("https://amazonaws.com/"), root + "/" + key.replace("+", "%2B"));
  }

  /**
   * Removes the query for messages and fingerprints, since it may hold a token, which is secret and
   * changes.
   */
  public static String withoutQuery(URI location) {
    return location.toString().replaceFirst("[?#].*", "");
  }

  public static String display(URI location) {
    return isWeb(location)
        ? WebAddresses.shown(location)
        : DisplayText.line(Path.of(location).toString());
  }

  public static String quote(String href) {
    return DisplayText.quote(href.replaceFirst("(?s)\\?.*", ""));
  }

  private static @Nullable String scheme(String href) {
    Matcher scheme = SCHEME.matcher(href);
    return scheme.lookingAt() ? scheme.group(1).toLowerCase(Locale.ROOT) : null;
  }

  private static URI parse(String href) throws IOException {
    if (href.length() > LONGEST) {
      throw new IOException("an href is longer than " + LONGEST + " characters");
    }
    String scheme = scheme(href);
    String text = scheme == null ? href : scheme + href.substring(scheme.length());
    // Brackets are legal around an IPv6 host, which comes before the third slash.
    int path = scheme == null ? 0 : text.indexOf('/', scheme.length() + 3);
    StringBuilder escaped = new StringBuilder();
    byte[] bytes = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").getBytes(UTF_8);
    for (int i = 0; i < bytes.length; i++) {
      int c = Byte.toUnsignedInt(bytes[i]);
      boolean bracket = (c == '[' || c == ']') && path >= 0 && i >= path;
      if (c <= ' ' || c >= 0x7F || bracket || NEEDS_ESCAPE.indexOf(c) >= 0) {
        escaped.append("%%%02X".formatted(c));
      } else {
        escaped.append((char) c);
      }
    }
    try {
      return new URI(escaped.toString());
    } catch (URISyntaxException e) {
      throw new IOException(quote(href) + " is not a URL", e);
    }
  }
}
