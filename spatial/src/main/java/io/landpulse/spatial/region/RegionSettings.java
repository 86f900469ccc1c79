package io.landpulse.spatial.region;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A monitor's {@code regions} section.
 *
 * @param levels the shares under alert from which a region is at watch, warning and emergency
 * @param counting changes with whatever decides what a pixel adds to which total
 */
public record RegionSettings(
    Path file,
    @Nullable String idProperty,
    @Nullable String nameProperty,
    Calendar period,
    int alertDays,
    @Nullable Double pixelHectares,
    List<Double> levels,
    double minObserved,
    String counting) {

  private enum Period {
    DEKAD,
    MONTH
  }

  /** Null where the monitor has no regions. Relative paths start at {@code folder}. */
  public static @Nullable RegionSettings read(Options monitor, Path folder) {
    Options regions = monitor.section("regions", "Summaries by administrative unit and period.");
    String name =
        regions.optionalText("file", "A GeoJSON file with a polygon feature for each unit.");
    String id =
        regions.optionalText("id", "The property that identifies a unit; by default a usual one.");
    String label =
        regions.optionalText("name", "The property that names a unit; by default a usual one.");
    Period period = regions.choice("period", Period.DEKAD, "The span of one summary.");
    int alertDays =
        regions.integer(
            "alertDays",
            365,
            1,
            36_500,
            "How long after its confirmation an alert that has not ended counts.");
    Double hectares =
        regions.optionalNumber(
            "pixelHectares",
            1e-4,
            1e7,
            "The area of a pixel event. Without it, only their shares are given.");
    List<Double> levels =
        regions.numbers(
            "levels",
            List.of(0.1, 0.25, 0.5),
            "The shares under alert at which watch, warning and emergency begin.");
    double minObserved =
        regions.number(
            "minObserved",
            0.3,
            0.001,
            1,
            "A unit with a smaller share observed reads not-observed.");
    regions.finish();
    if (levels.size() != 3
        || !(levels.get(0) > 0
            && levels.get(0) <= levels.get(1)
            && levels.get(1) <= levels.get(2)
            && levels.get(2) <= 1)) {
      throw regions.refuse(
          "levels", "needs three rising shares above 0 and up to 1, as in [0.1, 0.25, 0.5]");
    }
    if (!monitor.has("regions")) {
      return null;
    }
    if (name == null) {
      throw regions.refuse("file", "is required: the GeoJSON file of the units");
    }
    try {
      Path file = folder.resolve(name);
      String counting =
          Hashes.id(
              checksum(file), "" + id, "" + label, "" + period, "" + alertDays, "" + hectares);
      return new RegionSettings(
          file,
          id,
          label,
          period == Period.DEKAD ? Calendar.DEKAD : Calendar.MONTHLY,
          alertDays,
          hectares,
          levels,
          minObserved,
          counting);
    } catch (IOException | InvalidPathException e) {
      throw regions.refuse(
          "file", "cannot read '" + name + "'; a relative path starts at the settings file");
    }
  }

  private static String checksum(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException("not a file");
    }
    CRC32C checksum = new CRC32C();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), checksum)) {
      return in.transferTo(OutputStream.nullOutputStream()) + " " + checksum.getValue();
    }
  }

  Summary.Level level(double observedShare, double alertShare) {
    if (observedShare < minObserved) {
      return Summary.Level.NOT_OBSERVED;
    }
    if (alertShare >= levels.get(1)) {
      return alertShare >= levels.get(2) ? Summary.Level.EMERGENCY : Summary.Level.WARNING;
    }
    return alertShare >= levels.get(0) ? Summary.Level.WATCH : Summary.Level.NORMAL;
  }
}
