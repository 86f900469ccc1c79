package io.landpulse.app.table;

import io.landpulse.app.failure.Failure;
import io.landpulse.schemas.Observation;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** An open table of observations, which can be read any number of times. */
public final class Table implements AutoCloseable {
  private final Path file;
  private final String monitor;
  private final Set<String> wanted;
  private final TableSettings settings;

  Table(Path file, String monitor, Set<String> wanted, TableSettings settings) {
    this.file = file;
    this.monitor = monitor;
    this.wanted = wanted;
    this.settings = settings;
  }

  /** The name for messages: the path as given, or "standard input". */
  public String name() {
    return file.toString();
  }

  /** The stored size in bytes, which is what progress counts up to. */
  public long size() {
    return file.toFile().length();
  }

  /** Reads every row and passes none on. It fails wherever {@link #read} would. */
  public TableSummary check() {
    return read((observation, line) -> {});
  }

  /** Passes every row to the sink. What the sink throws comes through unchanged. */
  public TableSummary read(TableReader.Sink sink) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = name().endsWith(".gz") ? new GZIPInputStream(raw) : raw;
        CSVParser parser =
            CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new InputStreamReader(in, StandardCharsets.UTF_8))) {
      Set<String> bands = new LinkedHashSet<>(parser.getHeaderNames());
      bands.removeAll(Set.of("pixel", "time"));
      long rows = 0;
      long missing = 0;
      for (CSVRecord row : parser) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String band : bands) {
          String cell = row.get(band);
          boolean absent = cell.isEmpty() || cell.equals("NA");
          missing += absent && wanted.contains(band) ? 1 : 0;
          values.put(
              band,
              absent
                  ? Double.NaN
                  : Double.parseDouble(cell) * settings.scale() + settings.offset());
        }
        rows++;
        sink.accept(
            Observation.of(monitor, row.get("pixel"), LocalDate.parse(row.get("time")), values),
            rows + 1);
      }
      sink.progress(size(), size());
      return new TableSummary(
          rows,
          bands,
          missing == 0 ? Map.of() : Map.of(TableSummary.Dropped.MISSING, missing),
          List.of());
    } catch (IOException e) {
      throw Failure.badInput(name() + ": " + e.getMessage());
    }
  }

  @Override
  public void close() {}
}
