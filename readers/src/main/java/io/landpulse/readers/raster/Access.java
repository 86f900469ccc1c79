package io.landpulse.readers.raster;

import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.fetch.Signer;

/** How remote rasters are reached. */
public record Access(Fetcher fetcher, Signer signer) {
  public static final Access DEFAULT = new Access(Fetcher.DEFAULT, Signer.NONE);
}
