package io.landpulse.readers.raster;

import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.fetch.UrlSigner;

/** How remote rasters are reached. */
public record RemoteAccess(Fetcher fetcher, UrlSigner signer) {
  public static final RemoteAccess DEFAULT = new RemoteAccess(Fetcher.DEFAULT, UrlSigner.NONE);
}
