package io.landpulse.app.cli.ingest;

import io.landpulse.model.engine.Monitor;
import io.landpulse.readers.input.ObservationSink;
import io.landpulse.readers.table.TableSummary;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a first pass over the tables finds, before any of their rows is sent. */
final class TableCheck implements ObservationSink {
  private final Monitor monitor;
  private final List<String> tables = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<TableSummary.Dropped, Long> dropped = new LinkedHashMap<>();
  private BandExtremes extremes = new BandExtremes();
  private long rows;

  TableCheck(Monitor monitor) {
    this.monitor = monitor;
  }

  @Override
  public void accept(Observation observation, String table, long line) {
    extremes.add(observation, line);
  }

  @Override
  public void endTable(String table, TableSummary summary) {
    tables.add(table);
    rows += summary.rows();
    summary.dropped().forEach((reason, count) -> dropped.merge(reason, count, Long::sum));
    warnings.addAll(summary.warnings());
    String outOfRange = extremes.warning(monitor, table);
    if (outOfRange != null) {
      warnings.add(outOfRange);
    }
    extremes = new BandExtremes();
  }

  /** The names of the tables, in the order in which they are read. */
  List<String> tables() {
    return tables;
  }

  long rows() {
    return rows;
  }

  /** How many values count as missing, for each reason. */
  Map<TableSummary.Dropped, Long> dropped() {
    return dropped;
  }

  List<String> warnings() {
    return warnings;
  }
}
