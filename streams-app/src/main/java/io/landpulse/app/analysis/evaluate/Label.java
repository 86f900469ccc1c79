package io.landpulse.app.analysis.evaluate;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.table.NamedRows;
import io.landpulse.readers.table.TableSettings;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What really happened at a pixel.
 *
 * @param disturbed the reference date; null for a stable pixel
 * @param file which of the label files it came from, from 0
 */
record Label(String pixel, @Nullable LocalDate disturbed, int file) {

  static List<Label> read(List<Path> files, TableSettings settings) {
    Map<String, Label> labels = new LinkedHashMap<>();
    for (Path file : files) {
      NamedRows.read(
          file,
          settings,
          List.of("pixel", "disturbed"),
          List.of(),
          row -> {
            Label label =
                new Label(row.requireText("pixel"), row.date("disturbed"), files.indexOf(file));
            Label before = labels.putIfAbsent(label.pixel(), label);
            if (before != null && !Objects.equals(before.disturbed(), label.disturbed())) {
              throw row.refuse(
                  "the pixel has a different label further up; a pixel has one reference date");
            }
          });
    }
    if (labels.isEmpty()) {
      throw Failure.badInput(files.get(0) + " has no labels");
    }
    return List.copyOf(labels.values());
  }
}
