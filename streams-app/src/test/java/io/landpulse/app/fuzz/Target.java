package io.landpulse.app.fuzz;

import io.landpulse.readers.raster.TiffTarget;
import io.landpulse.readers.stac.StacTarget;
import java.util.List;

/** A parser under test, with what must hold for any input. */
public interface Target {
  /** Inputs for the fuzzer to start from. */
  List<byte[]> seeds() throws Exception;

  /**
   * Whatever this throws is a finding.
   *
   * @return true if the input got all the way through, and false if it was refused or came to
   *     nothing
   */
  boolean run(byte[] input) throws Exception;

  static Target named(String name) throws Exception {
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
