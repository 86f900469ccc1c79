package io.landpulse.readers.table;

import io.landpulse.model.settings.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Hands out a table's columns by name, each at most once. A column that is absent is -1. */
final class HeaderColumns {
  private final TableFile file;
  private final List<String> names;
  private final List<String> keys;
  private final Map<String, String> renames;
  private final Set<Integer> taken = new HashSet<>();

  /** Starts with every column free. The renames are those of {@code input.columns}. */
  HeaderColumns(TableFile file, Map<String, String> renames) {
    this.file = file;
    this.names = file.header();
    this.keys = names.stream().map(ColumnNames::key).toList();
    this.renames = renames;
  }

  /** Takes the column that the settings give for a name, else the one with that name. */
  int take(String name) {
    String rename = renames.get(name);
    if (rename != null) {
      int column = single(rename, matches(rename));
      if (column >= 0) {
        return claim(column);
      }
    }
    return claim(single(name, matches(name).stream().filter(this::isFree).toList()));
  }

  /** Like {@link #take}, but where several columns have the name, it takes none. */
  int takeIfUnique(String name) {
    return renames.containsKey(name) || matches(name).size() == 1 ? take(name) : -1;
  }

  /** Takes the first of the usual names that the table has. */
  int takeAny(List<String> usual) {
    for (String name : usual) {
      int column = take(name);
      if (column >= 0) {
        return column;
      }
    }
    return -1;
  }

  /** The columns that the settings give for a name, where + joins several; none if not given. */
  List<Integer> takeRenamed(String name) {
    String rename = renames.get(name);
    if (rename == null) {
      return List.of();
    }
    List<Integer> columns = new ArrayList<>();
    for (String part : rename.split(matches(rename).isEmpty() ? "\\+" : "\\n", -1)) {
      int column = single(part, matches(part.strip()));
      if (column < 0) {
        if (!matches(name).isEmpty()) {
          return List.of();
        }
        throw file.refuseHeader(
            "input.columns.%s names the column %s, which is not here; %s"
                .formatted(name, CellText.quote(part), hint(part)));
      }
      columns.add(column);
    }
    columns.forEach(this::claim);
    return columns;
  }

  /** The free columns with any of these keys, in the order of the keys. */
  List<Integer> withKeys(List<String> wanted) {
    return wanted.stream()
        .flatMap(key -> where(i -> keys.get(i).equals(key) && isFree(i)).stream())
        .toList();
  }

  /** The columns that nothing has taken and the settings do not speak for. */
  List<Integer> free() {
    return where(this::isFree);
  }

  int claim(int column) {
    taken.add(column);
    return column;
  }

  String name(int column) {
    return names.get(column);
  }

  String listed() {
    return CellText.quote(names.stream().filter(name -> !name.isEmpty()).toList());
  }

  private String hint(String given) {
    String hint = Spelling.hint(given, names);
    return hint.startsWith("did") ? hint : "the columns are " + listed();
  }

  private boolean isFree(int column) {
    return !taken.contains(column)
        && renames.values().stream().noneMatch(names.get(column)::equalsIgnoreCase);
  }

  /**
   * The columns that have a name. An exact match beats one that only has the same key, as "NDVI"
   * beats "NDVI (sd)".
   */
  private List<Integer> matches(String name) {
    List<Integer> exact = where(i -> names.get(i).equalsIgnoreCase(name));
    String key = ColumnNames.key(name);
    return !exact.isEmpty() || key.isEmpty() ? exact : where(i -> keys.get(i).equals(key));
  }

  private int single(String name, List<Integer> columns) {
    if (columns.size() > 1) {
      throw file.refuseHeader(
          "columns %s and %s are both %s; remove or rename one"
              .formatted(columns.get(0) + 1, columns.get(1) + 1, CellText.quote(name)));
    }
    return columns.isEmpty() ? -1 : columns.get(0);
  }

  private List<Integer> where(IntPredicate test) {
    return IntStream.range(0, names.size()).filter(test).boxed().toList();
  }
}
