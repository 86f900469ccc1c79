package io.landpulse.readers.stac;

import java.io.IOException;

/** A catalogue that answers, but not with what we need. Unlike an outage, waiting will not help. */
final class UnusableCatalogueException extends IOException {
  private static final long serialVersionUID = 1L;

  UnusableCatalogueException(String message) {
    super(message);
  }
}
