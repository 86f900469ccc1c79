package io.landpulse.spatial.geo;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;

/** Makes the caches of this module. */
public final class Caches {
  private Caches() {}

  /** A cache of so many entries, which does its upkeep on the calling thread and needs no other. */
  public static <K, V> Cache<K, V> bounded(int entries) {
    return Caffeine.newBuilder().maximumSize(entries).executor(Runnable::run).build();
  }
}
