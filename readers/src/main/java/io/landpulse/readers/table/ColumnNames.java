package io.landpulse.readers.table;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The column names by which one kind of table is known, so that its header can be told from a
 * title. The sets hold {@link #key keys}.
 */
record ColumnNames(Set<String> time, Set<String> all) {
  /** The usual names of a column of dates, in order of preference. */
  static final List<String> TIME =
      words(
          "time date datetime timestamp systemtimestart timestart acquisitiondate acquisitiontime"
              + " acqdate dateacquired acquired sensingtime sensingdate observationdate obsdate"
              + " imagedate scenedate calendardate dateutc timeutc dates times datum fecha data"
              + " millis decimalyear decimaldate day t");

  static final List<String> PIXEL = words("pixel pixelid pix pixid");

  /** Names that may identify a place, or something else. */
  static final List<String> PLACE =
      words(
          "id fid pid point pointid site siteid plot plotid sample sampleid cell cellid location"
              + " locationid station stationid series seriesid");

  static final List<String> LON = words("lon longitude long lng");
  static final List<String> LAT = words("lat latitude");
  static final List<String> DAY_OF_YEAR = words("doy dayofyear yday");

  /** Row numbers, as pandas, R and readr name them. An unnamed column's key is empty. */
  static final List<String> INDEX = List.of("", "unnamed0", "index", "rownames", "1", "x");

  static ColumnNames of(Collection<String> time, Collection<String> others) {
    Set<String> timeKeys = new HashSet<>(time.stream().map(ColumnNames::key).toList());
    Set<String> all = new HashSet<>(others.stream().map(ColumnNames::key).toList());
    all.addAll(timeKeys);
    all.remove("");
    return new ColumnNames(timeKeys, all);
  }

  /** A name without case, punctuation or a unit: "Pixel ID" is pixelid, "Date (UTC)" is date. */
  static String key(String name) {
    int end = name.endsWith(")") && name.indexOf('(') > 0 ? name.indexOf('(') : name.length();
    StringBuilder key = new StringBuilder();
    name.substring(0, end)
        .toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(key::appendCodePoint);
    return key.toString();
  }

  /** How many different known names the cells hold. */
  int count(List<String> cells) {
    return (int) cells.stream().map(ColumnNames::key).filter(all::contains).distinct().count();
  }

  /** The first column with the name of a time, or -1. */
  int timeColumn(List<String> cells) {
    for (int i = 0; i < cells.size(); i++) {
      if (time.contains(key(cells.get(i)))) {
        return i;
      }
    }
    return -1;
  }

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }
}
