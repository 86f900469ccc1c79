package io.landpulse.model.recommended;

import io.landpulse.model.clearing.Clearing;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.drought.Drought;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import java.util.Set;

/** Reads the settings of the detector that a monitor has when it names none. */
public final class Recommended {
  /** What is looked for. */
  private enum Preset {
    CLEARING,
    FIRE,
    DROUGHT
  }

  private Recommended() {}

  public static Detector read(Options options) {
    Preset preset = options.choice("preset", Preset.CLEARING, "What to look for.");
    double sensitivity =
        options.number(
            "sensitivity",
            1,
            0.25,
            4,
            "Above 1, alerts come sooner and for smaller losses, and more are false.");
    Set<String> allowed =
        Set.copyOf(Bands.read(options, "bands", Bands.KNOWN, "The bands that it may choose from."));
    for (String band : allowed) {
      if (!Bands.KNOWN.contains(band)) {
        throw options.refuse(
            "bands",
            "cannot tell what a loss does to '%s'; name one of %s, or use another method"
                .formatted(band, String.join(", ", Bands.KNOWN)));
      }
    }
    // The order in which the bands are listed means nothing.
    options.takesEffect("bands", Bands.KNOWN.stream().filter(allowed::contains).toList());
    return preset == Preset.DROUGHT
        ? new Drought(options, allowed, sensitivity)
        : new Clearing(options, allowed, sensitivity, preset == Preset.FIRE);
  }
}
