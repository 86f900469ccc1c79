package io.landpulse.readers.table;

import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Limits;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A monitor's {@code input} section: how its files are spelt, and how stored numbers become
 * physical values.
 *
 * @param nodata stored values, before scaling, that mean "missing"
 * @param columns the file's column for each of our lower-case names, where they differ
 * @param pixel the id of a table that has no pixel column; null for the file's name
 * @param encoding for files that do not mark their own; null to detect
 */
public record TableSettings(
    double scale,
    double offset,
    List<Double> nodata,
    @Nullable Mask mask,
    Map<String, String> columns,
    @Nullable String pixel,
    DateOrder dateOrder,
    DecimalMark decimal,
    @Nullable Charset encoding) {

  /**
   * A value counts only where the quality band has none of the bits and, if any are listed, one of
   * the values in {@code keep}.
   */
  public record Mask(String band, List<Double> keep, int rejectBits) {
    /** The last bit that a 32-bit float, as rasters are read, holds exactly. */
    private static final int LAST_BIT = 23;

    /** Whether a value of the quality band marks a good observation. */
    public boolean passes(double quality) {
      boolean kept = keep.isEmpty() && quality == Math.rint(quality);
      for (int i = 0; i < keep.size() && !kept; i++) {
        kept = quality == keep.get(i);
      }
      return kept && ((long) quality & rejectBits) == 0;
    }
  }

  /** The order of day, month and year in dates such as 01/02/2024. */
  public enum DateOrder {
    AUTO,
    DMY,
    MDY,
    YMD
  }

  /** The sign between a number's whole part and its fraction. */
  public enum DecimalMark {
    AUTO,
    POINT,
    COMMA
  }

  /** Physical values, with every spelling detected. */
  public static TableSettings defaults() {
    return read(Options.of(Map.of()));
  }

  /** Reads the keys that tables use. The caller finishes {@code input}, which may have others. */
  public static TableSettings read(Options input) {
    double scale =
        input.number("scale", 1, -1e12, 1e12, "A band's value is stored * scale + offset.");
    if (scale == 0) {
      throw input.refuse("scale", "0 would make all values the same; use 1 for no scaling");
    }
    return new TableSettings(
        scale,
        input.number("offset", 0, -1e12, 1e12, "Added to a band's value after scaling."),
        input.numbers("nodata", List.of(), "Stored values, before scaling, that mean missing."),
        mask(input),
        columns(input),
        pixel(input),
        input.choice(
            "dateOrder", DateOrder.AUTO, "The order of day, month and year in 01/02/2024."),
        input.choice("decimal", DecimalMark.AUTO, "The decimal mark in numbers such as 1,234."),
        encoding(input));
  }

  private static @Nullable Mask mask(Options input) {
    Options mask = input.section("mask", "Drops observations by a quality band.");
    String band = mask.optionalText("band", "The quality band, such as cloud or scl.");
    List<Double> keep = mask.numbers("keep", List.of(), "Its values that mark a good observation.");
    int bits = 0;
    for (double bit :
        mask.numbers("rejectBits", List.of(), "Its bits, from 0, that mark a bad observation.")) {
      if (bit < 0 || bit > Mask.LAST_BIT || bit != Math.rint(bit)) {
        throw mask.refuse(
            "rejectBits",
            "lists bits by their place, from 0 to " + Mask.LAST_BIT + ", as in [3, 4]");
      }
      bits |= 1 << (int) bit;
    }
    mask.finish();
    if (!input.has("mask")) {
      return null;
    }
    if (band == null || band.isBlank() || (keep.isEmpty() && bits == 0)) {
      throw input.refuse(
          "mask",
          "needs a band and its good values, as in {band: cloud, keep: [0]}, or its bad bits in rejectBits");
    }
    return new Mask(band.strip().toLowerCase(Locale.ROOT), keep, bits);
  }

  private static Map<String, String> columns(Options input) {
    Map<String, String> columns = new LinkedHashMap<>();
    input
        .textMap(
            "columns", "The file's column for each of our names, as in {time: Datum, nir: B8}.")
        .forEach(
            (name, column) -> {
              if (columns.put(name.strip().toLowerCase(Locale.ROOT), column) != null) {
                throw input.refuse("columns", "names '" + name + "' twice");
              }
            });
    return Collections.unmodifiableMap(columns);
  }

  private static @Nullable String pixel(Options input) {
    String pixel =
        input.optionalText("pixel", "The id of a table with no pixel column; else its file name.");
    if (pixel != null && (pixel.isBlank() || pixel.length() > Limits.PIXEL_ID_LENGTH)) {
      throw input.refuse("pixel", "needs 1 to " + Limits.PIXEL_ID_LENGTH + " characters");
    }
    return pixel;
  }

  private static @Nullable Charset encoding(Options input) {
    String name =
        input.text("encoding", "auto", "The encoding of files with no byte-order mark.").strip();
    try {
      return name.equalsIgnoreCase("auto") ? null : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw input.refuse(
          "encoding", "'" + name + "' is not known; use auto or a name such as windows-1252");
    }
  }
}
