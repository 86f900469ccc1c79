package io.landpulse.app.web.http;

import io.landpulse.model.settings.Options;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The {@code http} section: who may ask, how much, and what the dashboard shows beneath its map.
 */
public record HttpSettings(
    SecretSource readToken,
    SecretSource writeToken,
    SecretSource clusterToken,
    boolean open,
    @Nullable String advertisedHost,
    int requestsPerSecond,
    int bodyKilobytes,
    @Nullable String baseMap,
    String baseMapCredit) {

  public static HttpSettings read(Options root, Path folder) {
    Options http = root.section("http", "The API and the dashboard.");
    HttpSettings settings =
        new HttpSettings(
            SecretSource.read(
                http,
                "readTokenFile",
                "LANDPULSE_READ_TOKEN",
                folder,
                "A file with the token for reading. Default: LANDPULSE_READ_TOKEN in the environment."),
            SecretSource.read(
                http,
                "writeTokenFile",
                "LANDPULSE_WRITE_TOKEN",
                folder,
                "A file with the token for posting observations. Default: LANDPULSE_WRITE_TOKEN."),
            SecretSource.read(
                http,
                "clusterTokenFile",
                "LANDPULSE_CLUSTER_TOKEN",
                folder,
                "A file with the token that instances show each other. Default: LANDPULSE_CLUSTER_TOKEN."),
            http.flag("open", false, "Lets anyone read and write with no token, on any address."),
            http.optionalText(
                "advertisedHost",
                "Where other instances reach this one. Default: LANDPULSE_ADVERTISED_HOST, or else service.host or this machine's name."),
            http.integer(
                "requestsPerSecond", 200, 1, 1_000_000, "The rate allowed to one client address."),
            http.integer("bodyKilobytes", 4096, 1, 65_536, "The largest body of a request."),
            http.optionalText(
                "baseMap",
                "A URL of map tiles with {z}, {x} and {y}. Without it the dashboard asks no other host."),
            http.text("baseMapCredit", "", "The credit that those tiles require."));
    http.finish();
    String tiles = settings.baseMap();
    if (tiles != null
        && !(tiles.matches("https?://(\\{s}\\.)?[A-Za-z0-9.:-]+/\\S*")
            && tiles.contains("{z}")
            && tiles.contains("{x}")
            && tiles.matches(".*\\{-?y}.*"))) {
      throw http.refuse(
          "baseMap", "needs an address such as https://tiles.example.org/{z}/{x}/{y}.png");
    }
    return settings;
  }

  /** The origin of the tiles as a page's security policy names it; empty without a base map. */
  String baseMapOrigin() {
    return baseMap == null
        ? ""
        : baseMap.substring(0, baseMap.indexOf('/', "https://".length())).replace("{s}", "*");
  }
}
