package io.landpulse.schemas;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Takes back what a whole monitor has for one date, or a part of that. It also holds for values of
 * that date which come later, unless their revision is higher.
 *
 * @param id tells this withdrawal from any other, so that it is carried out only once
 * @param revision the highest that is taken back; null for the highest that each pixel or block has
 *     for the date when the withdrawal comes, or 0 where it has none
 * @param source null for every source
 * @param pixel a pixel's id, or null for every pixel
 * @param box the pixels' centres must lie in it; null for anywhere
 */
public record DateWithdrawal(
    String id,
    String monitor,
    LocalDate date,
    @Nullable Long revision,
    @Nullable String source,
    @Nullable String pixel,
    @Nullable Box box) {
  /**
   * Refuses fields that no observation can have. A blank pixel or source, as from a variable that
   * was not set, must not pass for all of them. A message starts with the field's name.
   */
  public void check() throws InvalidEventException {
    if (date.getYear() < Limits.FIRST_YEAR || date.getYear() > Limits.LAST_YEAR) {
      throw Json.invalid(
          "date %s is outside the years %d to %d"
              .formatted(date, Limits.FIRST_YEAR, Limits.LAST_YEAR));
    }
    if (revision != null && revision < 0) {
      throw Json.invalid("revision must be a whole number from 0 up");
    }
    checkName("source", source, Limits.NAME_LENGTH);
    checkName("pixel", pixel, Limits.PIXEL_ID_LENGTH);
  }

  private static void checkName(String field, @Nullable String name, int most)
      throws InvalidEventException {
    if (name != null && (name.isBlank() || name.length() > most)) {
      throw Json.invalid(field + " needs 1 to " + most + " characters");
    }
  }

  /** A box in degrees. As in STAC, {@code west} exceeds {@code east} across the 180th meridian. */
  public record Box(double west, double south, double east, double north) {
    public boolean holds(double lon, double lat) {
      boolean betweenSides = west <= east ? lon >= west && lon <= east : lon >= west || lon <= east;
      return betweenSides && lat >= south && lat <= north;
    }
  }
}
