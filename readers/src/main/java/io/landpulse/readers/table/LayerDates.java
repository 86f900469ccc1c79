package io.landpulse.readers.table;

import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the date in the name of a raster's band, as GDAL, R and Earth Engine write them. */
public final class LayerDates {
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<!\\d)(\\d{4})([-._/]?)(\\d\\d)\\2(\\d\\d)(?!\\d)");

  private LayerDates() {}

  /** Null if there is none, or if it could be read in two ways. */
  public static @Nullable LocalDate find(String name) {
    if (Dates.likeness(name) == Dates.SURELY && Dates.read(name) instanceof Reading.Certain whole) {
      return Dates.isYear(whole.date().getYear()) ? whole.date() : null;
    }
    for (Matcher found = YEAR_FIRST.matcher(name); found.find(); ) {
      LocalDate date =
          Dates.of(
              Integer.parseInt(found.group(1)),
              Integer.parseInt(found.group(3)),
              Integer.parseInt(found.group(4)));
      if (date != null) {
        return date;
      }
    }
    return Dates.inSceneId(name);
  }
}
