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

  /** Returns the date in a name, or null if there is none or it could be read in two ways. */
  public static @Nullable LocalDate find(String name) {
    if (DateParser.likeness(name) == DateParser.SURELY
        && DateParser.read(name) instanceof ParsedDate.Certain whole) {
      return DateParser.isYear(whole.date().getYear()) ? whole.date() : null;
    }
    for (Matcher found = YEAR_FIRST.matcher(name); found.find(); ) {
      LocalDate date =
          DateParser.of(
              Integer.parseInt(found.group(1)),
              Integer.parseInt(found.group(3)),
              Integer.parseInt(found.group(4)));
      if (date != null) {
        return date;
      }
    }
    return DateParser.inSceneId(name);
  }
}
