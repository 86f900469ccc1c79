package io.landpulse.schemas;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * An endless north-up grid of pixels in one CRS. It is anchored near the CRS's origin and not at a
 * tile, so overlapping tiles land on the same pixels. Columns grow eastwards and rows southwards;
 * both may be negative.
 *
 * @param crs {@code EPSG:32631}, or a PROJ string such as {@code +proj=sinu +R=6371007.181}
 * @param left the x of column 0's left edge, from 0 up to one pixel's width
 * @param top the y of row 0's top edge, from 0 up to one pixel's height
 */
public record Grid(String crs, double pixelWidth, double pixelHeight, double left, double top) {
  private static final Pattern CRS =
      Pattern.compile("EPSG:[1-9][0-9]{3,5}|\\+proj=[A-Za-z0-9 +=.,_-]{1,300}");
  private static final double LEAST_PIXEL = 1e-9;
  private static final double GREATEST_PIXEL = 1e7;

  /** Throws {@link IllegalArgumentException} for a grid that cannot be. */
  public Grid {
    if (!CRS.matcher(crs).matches()) {
      throw new IllegalArgumentException("a CRS is EPSG:CODE or a PROJ string");
    }
    if (!(Math.min(pixelWidth, pixelHeight) >= LEAST_PIXEL)
        || Math.max(pixelWidth, pixelHeight) > GREATEST_PIXEL) {
      throw new IllegalArgumentException("a pixel's size must be from 1e-9 to 1e7");
    }
    if (!(left >= 0 && left < pixelWidth && top >= 0 && top < pixelHeight)) {
      throw new IllegalArgumentException("a grid's left and top must be from 0 up to one pixel");
    }
    // Negative zero would make a second name for the same grid.
    left += 0.0;
    top += 0.0;
  }

  /** The x of a column's left edge; add a half for its centre. */
  public double x(double column) {
    return left + column * pixelWidth;
  }

  /** The y of a row's top edge; add a half for its centre. */
  public double y(double row) {
    return top - row * pixelHeight;
  }

  /** The pixel that holds a point. */
  public GridPixel pixelAt(double x, double y) {
    return new GridPixel(
        this, (int) Math.floor((x - left) / pixelWidth), (int) Math.floor((top - y) / pixelHeight));
  }

  /** A short name for ids: {@code e32631_20} for a plain grid, and with a checksum otherwise. */
  public String name() {
    boolean coded = crs.startsWith("EPSG:");
    String code = coded ? "e" + crs.substring(5) : "p";
    if (coded && pixelWidth == pixelHeight && left == 0 && top == 0) {
      return code + "_" + plain(pixelWidth);
    }
    CRC32 checksum = new CRC32();
    checksum.update(toString().getBytes(StandardCharsets.UTF_8));
    return code + "_g" + Long.toHexString(checksum.getValue());
  }

  /** The five fields joined by semicolons, such as {@code EPSG:32631;20;20;0;0}. */
  @Override
  public String toString() {
    return String.join(";", crs, plain(pixelWidth), plain(pixelHeight), plain(left), plain(top));
  }

  /** Reads {@link #toString()}, or throws {@link IllegalArgumentException}. */
  public static Grid parse(String text) {
    String[] parts = text.split(";", 6);
    if (parts.length != 5) {
      throw new IllegalArgumentException("a grid has five fields joined by semicolons");
    }
    return new Grid(
        parts[0],
        Double.parseDouble(parts[1]),
        Double.parseDouble(parts[2]),
        Double.parseDouble(parts[3]),
        Double.parseDouble(parts[4]));
  }

  /** The fewest digits that give the number back. Double.toString differs between JDKs. */
  private static String plain(double value) {
    if (value == Math.rint(value)) {
      return Long.toString((long) value);
    }
    BigDecimal exact = new BigDecimal(value);
    for (int digits = 1; ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits));
      if (Double.parseDouble(rounded.toString()) == value) {
        return rounded.toPlainString();
      }
    }
  }
}
