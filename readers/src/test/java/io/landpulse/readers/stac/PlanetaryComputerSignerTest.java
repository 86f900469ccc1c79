package io.landpulse.readers.stac;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.fetch.Fetcher;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.time.InstantSource;
import org.junit.jupiter.api.Test;

/** Addresses are only signed here. Nothing but the loopback token endpoint is asked. */
class PlanetaryComputerSignerTest {
  private static final String BLOB = "https://account.blob.core.windows.net";

  private Instant now = Instant.parse("2024-01-01T00:00:00Z");
  private final InstantSource clock = () -> now;

  @Test
  void aTokenServesItsContainerUntilShortlyBeforeItExpires() throws IOException {
    try (LoopbackCatalogue server = new LoopbackCatalogue()) {
      server.tokenExpiry = now.plusSeconds(45 * 60);
      PlanetaryComputerSigner tokens =
          new PlanetaryComputerSigner(Fetcher.DEFAULT, server.url("/token"), clock);
      assertThat(tokens.sign(URI.create(BLOB + "/s2/a%20b.tif")))
          .hasToString(BLOB + "/s2/a%20b.tif?sp=r&sig=s%2B1");
      now = now.plusSeconds(39 * 60);
      assertThat(tokens.sign(URI.create(BLOB + "/s2/c.tif?v=2")).getRawQuery())
          .isEqualTo("v=2&sp=r&sig=s%2B1");
      now = now.plusSeconds(2 * 60);
      assertThat(tokens.sign(URI.create(BLOB + "/s2/c.tif")).getRawQuery()).endsWith("2");
      assertThat(tokens.sign(URI.create(BLOB + "/modis/c.tif")).getRawQuery()).endsWith("3");
      assertThat(server.requests)
          .containsExactly("/token/account/s2", "/token/account/s2", "/token/account/modis");
    }
  }

  @Test
  void otherAddressesAreLeftAsTheyAre() throws IOException {
    try (LoopbackCatalogue server = new LoopbackCatalogue()) {
      PlanetaryComputerSigner tokens =
          new PlanetaryComputerSigner(Fetcher.DEFAULT, server.url("/token"), clock);
      for (String other :
          new String[] {
            BLOB + ".invalid/s2/a.tif",
            BLOB.replace("https", "http") + "/s2/a.tif",
            BLOB + "/s2/a.tif?sig=given",
            "https://unknown.blob.core.windows.net/s2/a.tif",
            "file:///account/s2/a.tif"
          }) {
        assertThat(tokens.sign(URI.create(other))).hasToString(other);
      }
      server.put("/wrong/account/s2", "secret <html>");
      PlanetaryComputerSigner wrong =
          new PlanetaryComputerSigner(Fetcher.DEFAULT, server.url("/wrong"), clock);
      assertThatThrownBy(() -> wrong.sign(URI.create(BLOB + "/s2/a.tif")))
          .hasMessageEndingWith("gave no token; check stac.tokenUrl");
    }
  }
}
