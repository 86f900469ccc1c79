package io.landpulse.readers.stac;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.FetchException;
import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.fetch.UrlSigner;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Signs Planetary Computer's assets, with one token for each storage container from {@code
 * ENDPOINT/ACCOUNT/CONTAINER}.
 */
final class PlanetaryComputerSigner implements UrlSigner {
  private static final Pattern AZURE = Pattern.compile("([a-z0-9]+)\\.blob\\.core\\.windows\\.net");
  private static final Pattern CONTAINER = Pattern.compile("/([a-z0-9]+/[a-z0-9-]+)/.+");
  private static final Pattern SIGNED = Pattern.compile("(.*&)?sig=.*");
  private static final Duration MARGIN = Duration.ofMinutes(5);
  private static final Duration UNSTATED_LIFE = Duration.ofMinutes(10);
  private static final int MOST_BYTES = 16_384;
  private static final int MOST_CONTAINERS = 1000;

  /** An empty query means that the container is not Planetary Computer's. */
  private record Token(String query, Instant renewal) {}

  private final Fetcher fetcher;
  private final URI endpoint;
  private final InstantSource clock;
  private final Cache<String, Token> tokens =
      Caffeine.newBuilder().maximumSize(MOST_CONTAINERS).executor(Runnable::run).build();

  PlanetaryComputerSigner(Fetcher fetcher, URI endpoint, InstantSource clock) {
    this.fetcher = fetcher;
    this.endpoint = endpoint;
    this.clock = clock;
  }

  @Override
  public URI sign(URI location) throws IOException {
    String container = container(location);
    String own = location.getRawQuery();
    if (container == null || (own != null && SIGNED.matcher(own).matches())) {
      return location;
    }
    String token = token(container);
    if (token.isEmpty()) {
      return location;
    }
    return URI.create(Hrefs.withoutQuery(location) + "?" + (own == null ? "" : own + "&") + token);
  }

  /**
   * The account and container of an asset, or null if it must not be signed. A token goes only to
   * Azure, or back to the token server, where the path names the account.
   */
  private @Nullable String container(URI location) {
    if (!Hrefs.isWeb(location)) {
      return null;
    }
    Matcher azure = AZURE.matcher(location.getHost().toLowerCase(Locale.ROOT));
    String path;
    if (azure.matches() && "https".equals(location.getScheme())) {
      path = "/" + azure.group(1) + location.getRawPath();
    } else if (endpoint.getRawAuthority().equals(location.getRawAuthority())) {
      path = location.getRawPath();
    } else {
      return null;
    }
    Matcher container = CONTAINER.matcher(path);
    return container.matches() ? container.group(1) : null;
  }

  private synchronized String token(String container) throws IOException {
    Token token = tokens.getIfPresent(container);
    if (token == null || !clock.instant().isBefore(token.renewal())) {
      token = fetch(URI.create(endpoint + "/" + container));
      tokens.put(container, token);
    }
    return token.query();
  }

  private Token fetch(URI from) throws IOException {
    JsonNode answer;
    try {
      answer = StacJson.MAPPER.readTree(fetcher.get(from, MOST_BYTES).body());
    } catch (FetchException e) {
      if (e.status() == 404) {
        return new Token("", clock.instant().plus(UNSTATED_LIFE));
      }
      throw new IOException("no token to sign it with: " + DisplayText.reason(e), e);
    } catch (JsonProcessingException e) {
      // The parser's message is dropped, since it would quote the answer, which may be a secret.
      answer = StacJson.MAPPER.missingNode();
    }
    String query = answer.path("token").asText("");
    if (!query.matches("[\\w%&=:/+.,~-]+") || query.matches(".*%(?!\\p{XDigit}{2}).*")) {
      throw new IOException(Hrefs.display(from) + " gave no token; check stac.tokenUrl");
    }
    Instant now = clock.instant();
    Instant expiry = StacItem.instant(answer.path("msft:expiry").asText(""));
    Duration life = expiry == null ? UNSTATED_LIFE : Duration.between(now, expiry);
    Duration margin = life.compareTo(MARGIN.multipliedBy(2)) > 0 ? MARGIN : life.dividedBy(2);
    return new Token(query, now.plus(life).minus(margin));
  }
}
