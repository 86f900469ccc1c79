package io.landpulse.readers.fetch;

import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Which addresses may be asked for, and how they are shown. */
public final class WebAddresses {
  private static final Pattern QUERY = Pattern.compile("\\?[^\\s\"'<>]*=[^\\s\"'<>]*");

  private WebAddresses() {}

  /** Whether it is an http or https address with a host. */
  public static boolean isWeb(URI address) {
    return address.getHost() != null
        && (isSecure(address) || "http".equalsIgnoreCase(address.getScheme()));
  }

  /** The address without its user, password and query, which may hold credentials. */
  public static String shown(URI address) {
    return address.toString().replaceFirst("[?#].*", "").replaceFirst("//[^/]*@", "//");
  }

  /**
   * Whether a redirect or a link that came from one address may lead to another: it stays on the
   * web, and does not lead from a public host to this machine or a private network.
   */
  public static boolean mayLead(URI from, URI to) {
    return isWeb(to)
        && (to.getHost().equalsIgnoreCase(from.getHost()) || !isPrivate(to) || isPrivate(from));
  }

  static boolean isSecure(URI address) {
    return "https".equalsIgnoreCase(address.getScheme());
  }

  /** Shortens text from a server or a library to one line, and removes any query of an address. */
  static String scrub(String text, URI asked) {
    String line = text;
    for (String query : new String[] {asked.getRawQuery(), asked.getQuery()}) {
      for (String pair : query == null ? new String[0] : query.split("&", -1)) {
        String value = pair.substring(pair.indexOf('=') + 1);
        // A short value is no secret, and may also occur as a plain word, so it stays.
        line = value.length() < 8 ? line : line.replace(value, "...");
      }
    }
    line = QUERY.matcher(line).replaceAll("").replaceAll("[\\p{Cc}\\s]+", " ").strip();
    return line.length() > 200 ? line.substring(0, 200) + "..." : line;
  }

  private static boolean isPrivate(URI address) {
    try {
      return Arrays.stream(InetAddress.getAllByName(address.getHost()))
          .anyMatch(WebAddresses::isPrivate);
    } catch (UnknownHostException e) {
      // An unknown host is let through: either the request fails by itself, or a proxy resolves the
      // name.
      return false;
    }
  }

  private static boolean isPrivate(InetAddress address) {
    byte[] bytes = address.getAddress();
    int first = Byte.toUnsignedInt(bytes[0]);
    int second = Byte.toUnsignedInt(bytes[1]);
    // Java has no test for fc00::/7, nor for 100.64.0.0/10, which carriers use behind their NAT.
    boolean uniqueLocal = bytes.length == 16 && (first == 0xFC || first == 0xFD);
    boolean carrier = bytes.length == 4 && first == 100 && second >= 64 && second <= 127;
    return address.isLoopbackAddress()
        || address.isAnyLocalAddress()
        || address.isLinkLocalAddress()
        || address.isSiteLocalAddress()
        || uniqueLocal
        || carrier;
  }
}
