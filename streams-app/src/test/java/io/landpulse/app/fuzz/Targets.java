package io.landpulse.app.fuzz;

import io.landpulse.readers.raster.TiffTarget;
import io.landpulse.readers.stac.StacTarget;
import io.landpulse.readers.testing.FuzzTarget;

/** The fuzz targets of all modules, by name. */
final class Targets {
  private Targets() {}

  static FuzzTarget named(String name) throws Exception {
    return switch (name) {
      case "events" -> new EventsTarget();
      case "blocks" -> new BlocksTarget();
      case "state" -> new StateTarget();
      case "tables" -> new TablesTarget();
      case "tiff" -> new TiffTarget();
      case "stac" -> new StacTarget();
      case "settings" -> new SettingsTarget();
      default -> throw new IllegalArgumentException("there is no fuzz target " + name);
    };
  }
}
