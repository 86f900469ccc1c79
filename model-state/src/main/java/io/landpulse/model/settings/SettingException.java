package io.landpulse.model.settings;

import java.util.List;

/** A refused setting. Its path lets the reader of a file name the line. */
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String[] path;

  SettingException(List<String> path, String problem) {
    super(path.isEmpty() ? problem : String.join(".", path) + ": " + problem);
    this.path = path.toArray(String[]::new);
  }

  /** The keys from the root of the settings down to the refused one. */
  public List<String> path() {
    return List.of(path);
  }
}
