package io.landpulse.readers.fetch;

import java.io.IOException;
import java.net.URI;

/** Adds credentials to an address. It is asked before each request, so tokens can be renewed. */
@FunctionalInterface
public interface UrlSigner {
  UrlSigner NONE = location -> location;

  URI sign(URI location) throws IOException;
}
