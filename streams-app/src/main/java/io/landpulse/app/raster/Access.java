package io.landpulse.app.raster;

import io.landpulse.app.fetch.Fetcher;
import io.landpulse.app.fetch.Signer;

/** How remote rasters are reached. */
public record Access(Fetcher fetcher, Signer signer) {
  public static final Access DEFAULT = new Access(Fetcher.DEFAULT, Signer.NONE);
}
