package io.landpulse.readers.table;

import io.landpulse.readers.table.TableSummary.Dropped;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the rows of one pass into observations, and counts what it drops. */
final class ObservationBuilder {
  /** Tools print the float fill value, near -3.4e38, to different numbers of digits. */
  private static final double HUGE = 1e30;

  /** A double holds every whole number below this exactly. */
  private static final double LARGEST_EXACT = Math.pow(2, 53);

  private static final String LARGEST = String.valueOf(Long.MAX_VALUE);

  private static final Set<String> YES = Set.of("true", "yes", "1", "1.0");

  private final TableFile file;
  private final ObservationColumns columns;
  private final NumberColumns numbers;
  private final TableSettings settings;
  private final String monitor;
  private final int needed;
  private final @Nullable SingleSeriesCheck series;
  private final Map<Dropped, Long> dropped = new EnumMap<>(Dropped.class);
  private final Set<String> filled = new LinkedHashSet<>();
  private long rows;
  private long otherMonitorsRows;

  ObservationBuilder(
      TableFile file,
      ObservationColumns columns,
      NumberColumns numbers,
      TableSettings settings,
      String monitor) {
    this.file = file;
    this.columns = columns;
    this.numbers = numbers;
    this.settings = settings;
    this.monitor = monitor;
    this.needed = columns.needed();
    boolean unnamed = columns.pixels().columns().isEmpty() && settings.pixel() == null;
    this.series = unnamed ? new SingleSeriesCheck(file, columns) : null;
  }

  /**
   * Turns a row into an observation. Returns null for a row that is skipped, and notes a warning.
   */
  @Nullable Observation read(RowCursor row) {
    if (row.size() < needed) {
      throw file.source()
          .refuse(
              row.line(),
              "the row has %s of the header's %s cells and ends after %s; is it cut short, or a note?"
                  .formatted(
                      row.size(), file.header().size(), CellText.quote(row.cell(row.size() - 1))));
    }
    if (isForOtherMonitor(row) || isEmpty(row)) {
      return null;
    }
    LocalDate date = columns.times().reader().apply(row);
    String pixel = columns.pixels().read(row);
    if (isWithdrawal(row)) {
      rows++;
      long revision = revision(file, numbers, row, columns.revision());
      return new Observation(
          monitor, pixel, date, Map.of(), null, null, revision, source(row), true);
    }
    if (series != null) {
      series.see(row, date);
    }
    CoordinateColumns.Point point = columns.places().read(row, numbers);
    rows++;
    return new Observation(
        monitor,
        pixel,
        date,
        values(row),
        point == null ? null : point.lon(),
        point == null ? null : point.lat(),
        revision(file, numbers, row, columns.revision()),
        source(row),
        false);
  }

  /**
   * Whether a row is marked as withdrawn and has no value. A table may have such a column for
   * reasons of its own, so a row with a value is an observation, whatever the column says.
   */
  private boolean isWithdrawal(RowCursor row) {
    if (columns.withdrawn() < 0) {
      return false;
    }
    if (!YES.contains(row.cell(columns.withdrawn()).toLowerCase(Locale.ROOT))) {
      if (columns.bands().isEmpty()) {
        throw file.refuseCell(
            row,
            columns.withdrawn(),
            "is not true, and the table has no band that the detectors use");
      }
      return false;
    }
    boolean hasValue =
        columns.bands().stream()
            .anyMatch(band -> band.wanted() && !CellText.isMissing(row.cell(band.column())));
    if (hasValue) {
      file.warn(
          "withdrawn",
          row.line(),
          "rows marked as withdrawn that have values count as observations; to withdraw them, leave their bands empty");
    }
    return !hasValue;
  }

  /** As in an event, text that cannot be the name of a source is ignored. */
  private @Nullable String source(RowCursor row) {
    String cell = columns.source() < 0 ? "" : row.cell(columns.source());
    boolean isNested = cell.equals(JsonRows.OBJECT) || cell.equals(JsonRows.ARRAY);
    return CellText.isMissing(cell) || isNested || cell.length() > Limits.NAME_LENGTH ? null : cell;
  }

  TableSummary summary() {
    if (rows == 0 && otherMonitorsRows > 0) {
      throw file.source()
          .refuse(
              "no row is for the monitor '%s'; choose theirs with --monitor, or remove 'monitor' from the rows"
                  .formatted(monitor));
    }
    if (rows == 0) {
      file.warn("empty", "has a header but no observations");
    }
    Set<String> bands = new LinkedHashSet<>();
    columns.bands().stream()
        .filter(ObservationColumns.BandColumn::expected)
        .forEach(b -> bands.add(b.name()));
    bands.addAll(filled);
    return new TableSummary(rows, Collections.unmodifiableSet(bands), dropped, file.warnings());
  }

  private boolean isForOtherMonitor(RowCursor row) {
    String named = columns.monitor() < 0 ? monitor : row.cell(columns.monitor());
    if (named.equalsIgnoreCase(monitor) || CellText.isMissing(named)) {
      return false;
    }
    if (otherMonitorsRows++ == 0) {
      file.warn(
          "monitor",
          row.line(),
          "rows for other monitors, such as " + CellText.quote(named) + ", are skipped");
    }
    return true;
  }

  /**
   * Whether a row has neither a date nor a value, as those that a join or a filter leaves behind.
   */
  private boolean isEmpty(RowCursor row) {
    if (!columns.times().isMissing(row)) {
      return false;
    }
    if (!columns.bands().stream().allMatch(band -> CellText.isMissing(row.cell(band.column())))) {
      throw file.source()
          .refuse(row.line(), "the row has values but no date; remove it if it is a total");
    }
    file.warn("void", row.line(), "rows with neither a date nor a value are skipped");
    return true;
  }

  private Map<String, Double> values(RowCursor row) {
    boolean masked = isMasked(row);
    Map<String, Double> values = new LinkedHashMap<>();
    for (ObservationColumns.BandColumn band : columns.bands()) {
      double stored =
          band.wanted() && !masked
              ? numbers.require(row, band.column())
              : readLeniently(row, band, masked);
      if (!band.expected()) {
        if (Double.isNaN(stored)) {
          continue;
        }
        filled.add(band.name());
      }
      Dropped reason = masked ? Dropped.MASKED : null;
      if (Double.isNaN(stored)) {
        reason = masked && !CellText.isMissing(row.cell(band.column())) ? reason : Dropped.MISSING;
      } else if (!row.isEvent() && isNodata(stored)) {
        reason = Dropped.NODATA;
      }
      if (reason != null && band.wanted()) {
        dropped.merge(reason, 1L, Long::sum);
      }
      double value = row.isEvent() ? stored : stored * settings.scale() + settings.offset();
      values.put(band.name(), reason == null && Double.isFinite(value) ? value : Double.NaN);
    }
    return values;
  }

  /**
   * Reads a value that is masked or that no detector uses. Bad text there must not stop the file,
   * so it counts as missing.
   */
  private double readLeniently(RowCursor row, ObservationColumns.BandColumn band, boolean masked) {
    double stored = numbers.read(row, band.column());
    if (Double.isNaN(stored) && band.expected() && !masked) {
      String cell = row.cell(band.column());
      if (!CellText.isMissing(cell) && !file.hasWarned("text " + band.name())) {
        file.warn(
            "text " + band.name(),
            row.line(),
            "%s counts as missing, since no detector uses that column: it %s"
                .formatted(file.describe(row, band.column()), numbers.problem(cell)));
      }
    }
    return stored;
  }

  private boolean isNodata(double stored) {
    for (double nodata : settings.nodata()) {
      if (stored == nodata || (Math.abs(nodata) > HUGE && Math.abs(stored / nodata - 1) < 1e-3)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether the mask drops a row. A row without a quality value is dropped too, unless it is an
   * event.
   */
  private boolean isMasked(RowCursor row) {
    TableSettings.Mask mask = settings.mask();
    if (mask == null) {
      return false;
    }
    String cell = columns.mask() < 0 ? "" : row.cell(columns.mask());
    if (CellText.isMissing(cell)) {
      return !row.isEvent();
    }
    boolean yes = cell.equalsIgnoreCase("true");
    double quality =
        yes || cell.equalsIgnoreCase("false")
            ? (yes ? 1 : 0)
            : numbers.require(row, columns.mask());
    return !mask.passes(quality);
  }

  static long revision(TableFile file, NumberColumns numbers, RowCursor row, int column) {
    String cell = column < 0 ? "" : row.cell(column);
    if (CellText.isMissing(cell)) {
      return 0;
    }
    if (DateParser.digitsAt(cell, 0) == cell.length()
        && (cell.length() < 19 || (cell.length() == 19 && cell.compareTo(LARGEST) <= 0))) {
      return Long.parseLong(cell);
    }
    // pandas writes 1.0 in a column that has gaps.
    double value = numbers.read(row, column);
    if (!(value >= 0 && value < LARGEST_EXACT && value == Math.rint(value))) {
      throw file.refuseCell(row, column, "is not a whole number from 0 up");
    }
    return (long) value;
  }
}
