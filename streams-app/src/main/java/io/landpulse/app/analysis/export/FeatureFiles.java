package io.landpulse.app.analysis.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.web.format.GeoJson;
import io.landpulse.app.web.format.ResultTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Writes alerts or patches as GeoJSON and CSV, with the fields that their events have. */
final class FeatureFiles<T> {
  private final ResultTable<T> table;

  FeatureFiles(ResultTable<T> table) {
    this.table = table;
  }

  /** Writes {@code stem.geojson} and {@code stem.csv} in one pass, and returns the count. */
  long write(ExportFolder folder, String stem, Consumer<Consumer<T>> source) {
    long[] count = {0};
    folder.write(
        stem + ".csv",
        csv -> folder.write(stem + ".geojson", geojson -> count[0] = write(csv, geojson, source)));
    return count[0];
  }

  private long write(Path csvFile, Path geojsonFile, Consumer<Consumer<T>> source)
      throws IOException {
    long[] count = {0};
    try (Writer csv = Files.newBufferedWriter(csvFile);
        Writer geojson = Files.newBufferedWriter(geojsonFile)) {
      csv.write(table.header());
      geojson.write(GeoJson.COLLECTION_START);
      source.accept(
          item -> {
            try {
              ObjectNode event = table.json(item);
              csv.write(table.row(event));
              geojson.write(count[0]++ == 0 ? "\n" : ",\n");
              geojson.write(GeoJson.fileFeature(event).toString());
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
      geojson.write("\n" + GeoJson.COLLECTION_END + "\n");
    }
    return count[0];
  }
}
