package io.landpulse.model.settings;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a feature said about a setting as it read it. The editors' schema is made from these.
 *
 * @param fallback the default, or null where there is none
 * @param choices the allowed words of a {@link Type#CHOICE}
 */
public record Option(
    String key,
    Type type,
    @Nullable Object fallback,
    double min,
    double max,
    List<String> choices,
    String help) {

  /** The shape of a value. */
  public enum Type {
    FLAG,
    INTEGER,
    NUMBER,
    TEXT,
    DATE,
    CHOICE,
    TEXTS,
    NUMBERS,
    /** A map with fixed keys. */
    SECTION,
    /** A map from names that the user picks to sections. */
    SECTIONS,
    /** A map from names that the user picks to text. */
    TEXT_MAP
  }
}
