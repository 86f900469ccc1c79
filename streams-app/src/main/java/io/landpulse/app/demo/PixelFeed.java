package io.landpulse.app.demo;

import io.landpulse.app.demo.Landscape.Band;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The simulated landscape as pixel events. */
final class PixelFeed {
  private PixelFeed() {}

  static String id(int x, int y) {
    return "r" + y + "c" + x;
  }

  /** One pass of the satellite. Pixels under a cloud are left out. */
  static List<Observation> pass(Landscape landscape, String monitor, LocalDate date) {
    List<Observation> observations = new ArrayList<>();
    for (int y = 0; y < Landscape.HEIGHT; y++) {
      for (int x = 0; x < Landscape.WIDTH; x++) {
        Map<String, Double> bands = new LinkedHashMap<>();
        for (Band band : Band.values()) {
          bands.put(band.name().toLowerCase(Locale.ROOT), landscape.value(band, x, y, date));
        }
        if (!bands.containsValue(Double.NaN)) {
          observations.add(
              new Observation(
                  monitor, id(x, y), date, bands, landscape.lon(x), landscape.lat(y), 0));
        }
      }
    }
    return observations;
  }
}
