package io.landpulse.spatial.patch;

import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;

/** A monitor's {@code patches} section, with its calendar. */
public record PatchSettings(double minHectares, int linkDays, Calendar calendar) {
  public static PatchSettings read(Options monitor, Calendar calendar) {
    Options patches = monitor.section("patches", "For scenes: how alert pixels form patches.");
    PatchSettings settings =
        new PatchSettings(
            patches.number("minHectares", 0.1, 0, 1e9, "The least area of a patch."),
            patches.integer(
                "linkDays",
                365,
                0,
                36_500,
                "Neighbours join only if they were confirmed within so many days of each other."),
            calendar);
    patches.finish();
    return settings;
  }
}
