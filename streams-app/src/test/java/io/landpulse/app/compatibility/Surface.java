package io.landpulse.app.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Names that users' scripts rely on, one a line, to be held against a release's frozen list. */
final class Surface {
  private final SortedSet<String> lines = new TreeSet<>();

  void add(String line) {
    lines.add(line);
  }

  /** Adds a table's header. Later releases may append columns, but may not move any. */
  void addColumns(String table, String csv) {
    add("columns " + table + " " + csv.lines().findFirst().orElseThrow());
  }

  /** Adds the path of every field of a JSON value. */
  void addFields(String path, JsonNode value) {
    if (value.isArray()) {
      value.forEach(item -> addFields(path, item));
    }
    for (var field : value.properties()) {
      add(path + "." + field.getKey());
      addFields(path + "." + field.getKey(), field.getValue());
    }
  }

  /** Adds the files of an export, with their columns or their features' fields. */
  void addFiles(String command, Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        String name = command + "/" + file.getFileName();
        if (name.endsWith(".csv")) {
          addColumns(name, Files.readString(file));
        } else if (name.endsWith(".geojson")) {
          addFields("field " + name + " $", Deployment.JSON.readTree(file.toFile()));
        } else if (!name.endsWith(".png")) {
          // Pictures are left out, since they are not drawn on a machine with no fonts.
          add("file " + name);
        }
      }
    }
  }

  /** Today's list is left in {@code target}, from where a new release's list can be copied. */
  void assertKeeps(String list) throws IOException {
    Files.write(Path.of("target", list), lines);
    List<String> released = Files.readAllLines(Deployment.SAMPLE.resolve(list));
    assertThat(released).isNotEmpty();
    assertThat(missing(released)).as("what release 1 had, and today's code lacks").isEmpty();
  }

  List<String> missing(List<String> released) {
    return released.stream().filter(line -> !has(line)).toList();
  }

  private boolean has(String released) {
    return lines.contains(released)
        || (released.startsWith("columns ")
            && lines.stream().anyMatch(line -> line.startsWith(released + ",")));
  }
}
