package io.landpulse.readers.table;

import io.landpulse.model.series.Bands;
import io.landpulse.schemas.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What each column of a table of observations means. A column that is absent is -1. */
record ObservationColumns(
    TimeColumns times,
    PixelIdColumns pixels,
    CoordinateColumns places,
    int revision,
    int monitor,
    int mask,
    int source,
    int withdrawn,
    List<BandColumn> bands) {

  private static final List<String> ROLES =
      List.of("time", "pixel", "lon", "lat", "revision", "monitor", "source", "withdrawn");

  /**
   * A column of values.
   *
   * @param wanted whether a detector needs it, so that a bad cell is an error
   * @param expected whether it is known to hold numbers, so that text in it is worth a warning
   */
  record BandColumn(String name, int column, boolean wanted, boolean expected) {}

  /** The names by which the header of such a table is found. */
  static ColumnNames names(Set<String> wanted, TableSettings settings) {
    List<String> time = new ArrayList<>(ColumnNames.TIME);
    time.add(settings.columns().getOrDefault("time", "time"));
    List<String> others = new ArrayList<>(List.of("year", "system:index", "band", "file"));
    Stream.of(
            ColumnNames.PIXEL,
            ColumnNames.PLACE,
            ColumnNames.LON,
            ColumnNames.LAT,
            Bands.KNOWN,
            wanted)
        .forEach(others::addAll);
    others.addAll(settings.columns().values());
    return ColumnNames.of(time, others);
  }

  static ObservationColumns find(TableFile file, Set<String> wanted, TableSettings settings) {
    HeaderColumns header = new HeaderColumns(file, settings.columns());
    // A detector's band comes first, even if it is called t, x or id.
    List<BandColumn> bands = new ArrayList<>();
    for (String name : new TreeSet<>(wanted)) {
      add(bands, name, header.take(name), true);
    }
    TimeColumns times = TimeColumns.find(file, header, settings.dateOrder());
    boolean lacksBands = bands.isEmpty() && !wanted.isEmpty();
    // A table of nothing but withdrawals needs no band.
    int withdrawn = lacksBands ? header.takeIfUnique("withdrawn") : -1;
    if (lacksBands && withdrawn < 0) {
      if (header.withKeys(List.of("file", "band")).size() == 1) {
        throw file.refuseHeader(
            "a list of scenes needs the columns time, band and file, and a table of pixels a column"
                + " for each band; this has "
                + header.listed());
      }
      throw file.refuseHeader(
          "no band that the detectors use (%s) is among %s; name its column in input.columns"
              .formatted(String.join(", ", new TreeSet<>(wanted)), header.listed()));
    }
    ObservationColumns columns =
        new ObservationColumns(
            times,
            PixelIdColumns.find(file, header, times, settings.pixel()),
            CoordinateColumns.find(file, header),
            header.take("revision"),
            header.take("monitor"),
            lacksBands ? -1 : mask(file, header, settings, bands),
            // These come last, since a table may use either name for a band, the pixel or the mask.
            header.takeIfUnique("source"),
            lacksBands ? withdrawn : header.takeIfUnique("withdrawn"),
            bands);
    if (!lacksBands) {
      addOthers(file, header, settings, bands);
    }
    return columns;
  }

  private static int mask(
      TableFile file, HeaderColumns header, TableSettings settings, List<BandColumn> bands) {
    TableSettings.Mask mask = settings.mask();
    if (mask == null) {
      return -1;
    }
    int column =
        bands.stream()
            .filter(band -> band.name().equals(mask.band()))
            .mapToInt(BandColumn::column)
            .findFirst()
            .orElseGet(() -> header.take(mask.band()));
    if (column < 0 && !file.layout().hasEvents()) {
      throw file.refuseHeader(
          "input.mask needs the column '%s', which is not among %s"
              .formatted(mask.band(), header.listed()));
    }
    return column;
  }

  /**
   * Adds the numeric columns that no detector uses, so that a detector added later finds them in
   * the log.
   */
  private static void addOthers(
      TableFile file, HeaderColumns header, TableSettings settings, List<BandColumn> bands) {
    TableSettings.Mask mask = settings.mask();
    for (String name : settings.columns().keySet()) {
      if (!ROLES.contains(name)
          && !has(bands, name)
          && (mask == null || !mask.band().equals(name))) {
        add(bands, name, header.take(name), false);
      }
    }
    for (String name : Bands.KNOWN) {
      List<Integer> columns = header.withKeys(List.of(name));
      if (!has(bands, name) && columns.size() == 1) {
        add(bands, name, header.claim(columns.get(0)), false);
      }
    }
    for (int column : header.free()) {
      String name = header.name(column).toLowerCase(Locale.ROOT);
      String key = ColumnNames.key(name);
      List<String> sample = file.sample(column);
      if (!has(bands, name)
          && !ColumnNames.INDEX.contains(key)
          && !ColumnNames.TIME.contains(key)
          && !name.startsWith("system:")
          && name.length() <= Limits.NAME_LENGTH
          && !PixelIdColumns.isGarbled(name)
          && 2 * sample.stream().filter(NumberParser::isNumber).count() >= sample.size()) {
        bands.add(new BandColumn(name, column, false, !sample.isEmpty()));
      }
    }
    if (bands.size() > Limits.BANDS) {
      List<BandColumn> excess = bands.subList(Limits.BANDS, bands.size());
      String names = CellText.quote(excess.stream().map(BandColumn::name).toList());
      if (excess.get(0).wanted()) {
        throw file.refuseHeader("the detectors use over " + Limits.BANDS + " bands: " + names);
      }
      file.warn(
          "bands", "an event holds " + Limits.BANDS + " bands, so these are left out: " + names);
      excess.clear();
    }
  }

  private static void add(List<BandColumn> bands, String name, int column, boolean wanted) {
    if (column >= 0) {
      bands.add(new BandColumn(name, column, wanted, true));
    }
  }

  private static boolean has(List<BandColumn> bands, String name) {
    return bands.stream().anyMatch(band -> band.name().equals(name));
  }

  /** The columns whose numbers show the file's decimal mark. */
  List<Integer> numeric() {
    return Stream.concat(
            bands.stream().filter(BandColumn::expected).map(BandColumn::column),
            Stream.of(places.lon(), places.lat()))
        .filter(column -> column >= 0)
        .toList();
  }

  /** The cells that a row must have: up to the last one that matters. */
  int needed() {
    Stream<Integer> single = Stream.of(mask, revision, places.lon(), places.lat());
    Stream<Integer> values = bands.stream().filter(BandColumn::wanted).map(BandColumn::column);
    return 1
        + Stream.of(single, values, times.columns().stream(), pixels.columns().stream())
            .flatMap(columns -> columns)
            .reduce(0, Math::max);
  }
}
