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
  /** A box in degrees. As in STAC, {@code west} exceeds {@code east} across the 180th meridian. */
  public record Box(double west, double south, double east, double north) {
    public boolean holds(double lon, double lat) {
      boolean betweenSides = west <= east ? lon >= west && lon <= east : lon >= west || lon <= east;
      return betweenSides && lat >= south && lat <= north;
    }
  }
}
