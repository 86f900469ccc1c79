package io.landpulse.readers.scene;

import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.raster.Rasters;
import io.landpulse.readers.raster.RemoteAccess;
import java.io.IOException;
import java.net.URI;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The open files of the scene that is being read. A stack stays open from one of its dates to the
 * next.
 */
final class OpenRasters implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OpenRasters.class);

  private final RemoteAccess access;
  private final Map<URI, Raster> open = new ConcurrentHashMap<>();

  OpenRasters(RemoteAccess access) {
    this.access = access;
  }

  /** Opens these files, all at once, and closes any others. */
  Map<URI, Raster> openOnly(Collection<URI> locations) throws IOException {
    keepOnly(locations);
    List<URI> closed = locations.stream().distinct().filter(l -> !open.containsKey(l)).toList();
    ParallelReads.map(
        closed,
        location -> {
          open.put(location, Rasters.open(location, access));
          return location;
        });
    return new HashMap<>(open);
  }

  void keepOnly(Collection<URI> locations) {
    Set.copyOf(open.keySet()).stream().filter(l -> !locations.contains(l)).forEach(this::close);
  }

  private void close(URI location) {
    Raster raster = open.remove(location);
    try {
      if (raster != null) {
        raster.close();
      }
    } catch (IOException e) {
      LOG.debug("A file that was only read did not close", e);
    }
  }

  @Override
  public void close() {
    keepOnly(List.of());
  }
}
