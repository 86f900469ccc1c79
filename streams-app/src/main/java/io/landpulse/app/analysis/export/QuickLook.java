package io.landpulse.app.analysis.export;

import static io.landpulse.readers.progress.Counts.count;

import io.landpulse.schemas.Patch;
import java.awt.Rectangle;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws a sheet as a picture: its alerts and patches, a title, a legend and a scale bar. */
final class QuickLook {
  private static final int SMALL_MAP = 720;
  private static final int LARGE_MAP = 1100;
  private static final int NARROWEST_PAGE = 860;
  private static final int MARGIN = 28;
  private static final int HEADER = 92;
  private static final int FOOTER = 56;
  // Both limits are in dots of the picture. An outline would hide a patch under the first, and
  // a bold outline would hide pixels under the second.
  private static final int LEAST_OUTLINED = 5;
  private static final int LEAST_BOLD = 4;

  private final MapSheet sheet;
  private final SheetOverview overview;
  private final Rectangle map;
  private long patches;
  private double hectares;

  private QuickLook(MapSheet sheet) {
    this.sheet = sheet;
    double aspect = sheet.pixelAspect();
    int longest = Math.max(sheet.width(), sheet.height());
    // Each cell gets at least one dot, or an alert could fall between dots.
    int step = (longest + LARGE_MAP - 1) / LARGE_MAP;
    overview = new SheetOverview(sheet, step);
    double wide = overview.width * Math.min(4, Math.max(1, aspect));
    double high = overview.height * Math.min(4, Math.max(1, 1 / aspect));
    double cells = Math.max(wide, high);
    double zoom =
        Math.max(1, Math.min(Math.ceil(SMALL_MAP / cells - 0.1), Math.floor(LARGE_MAP / cells)));
    map =
        new Rectangle(MARGIN, HEADER, (int) Math.round(wide * zoom), (int) Math.round(high * zoom));
  }

  /** The bytes of a PNG. {@code patches} gives those of the sheet's detector and grid. */
  static byte[] png(MapSheet sheet, String title, Consumer<Consumer<Patch>> patches)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(new QuickLook(sheet).draw(title, patches), "png", out);
    }
    return bytes.toByteArray();
  }

  /** Throws if this Java cannot draw text. */
  static void tryText() {
    try (MapPainter pen = new MapPainter(new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB))) {
      pen.text("a", MapPainter.TEXT, 0, 8, 100);
    }
  }

  private BufferedImage draw(String title, Consumer<Consumer<Patch>> source) {
    int width = Math.max(NARROWEST_PAGE, map.width + Legend.WIDTH + 3 * MARGIN);
    int height = HEADER + Math.max(map.height + FOOTER, Legend.HEIGHT);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    try (MapPainter pen = new MapPainter(image)) {
      pen.text(title, MapPainter.TITLE, MARGIN, 42, width - 2 * MARGIN);
      pen.text(subtitle(), MapPainter.TEXT, MARGIN, 68, width - 2 * MARGIN);
      for (int y = 0; y < map.height; y++) {
        int row = y * overview.height / map.height;
        for (int x = 0; x < map.width; x++) {
          int column = x * overview.width / map.width;
          pen.dot(map.x + x, map.y + y, overview.look(column, row), overview.lateness(column, row));
        }
      }
      pen.frame(map.x, map.y, map.width, map.height);
      source.accept(patch -> outline(pen, patch));
      scaleBar(pen, width - Legend.WIDTH - 3 * MARGIN);
      new Legend(pen, overview, width - MARGIN - Legend.WIDTH, HEADER)
          .draw(sheet.layer().happenings(), patches, hectares);
    }
    return image;
  }

  private String subtitle() {
    String crs = sheet.grid().crs();
    String text =
        "%s × %s pixels in %s"
            .formatted(
                count(sheet.width()),
                count(sheet.height()),
                crs.startsWith("+") ? crs.split(" ", 2)[0] : crs);
    double[] centre = sheet.centre();
    if (centre == null) {
      return text;
    }
    return String.format(
        Locale.ROOT,
        "%s, centred on %.4f° %s, %.4f° %s",
        text,
        Math.abs(centre[1]),
        centre[1] < 0 ? "S" : "N",
        Math.abs(centre[0]),
        centre[0] < 0 ? "W" : "E");
  }

  private double dotsAcross() {
    return map.width / (double) (overview.width * overview.step);
  }

  private double dotsDown() {
    return map.height / (double) (overview.height * overview.step);
  }

  private void outline(MapPainter pen, Patch patch) {
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    patch.polygons().forEach(polygon -> polygon.forEach(ring -> trace(ring, path)));
    Rectangle2D bounds = path.getBounds2D();
    if (!bounds.intersects(map)) {
      return;
    }
    patches++;
    hectares += patch.hectares();
    if (Math.max(bounds.getWidth(), bounds.getHeight()) >= LEAST_OUTLINED) {
      Rectangle room = new Rectangle(map.x - 2, map.y - 2, map.width + 4, map.height + 4);
      pen.outline(path, room, dotsAcross() >= LEAST_BOLD);
    }
  }

  private void trace(List<Patch.Point> ring, Path2D path) {
    boolean started = false;
    for (Patch.Point point : ring) {
      double[] at = sheet.place(point);
      if (at == null) {
        continue;
      }
      // The corners are those of pixels, rounded on their way through degrees.
      double x = map.x + Math.rint(at[0]) * dotsAcross();
      double y = map.y + Math.rint(at[1]) * dotsDown();
      if (started) {
        path.lineTo(x, y);
      } else {
        path.moveTo(x, y);
      }
      started = true;
    }
    if (started) {
      path.closePath();
    }
  }

  private void scaleBar(MapPainter pen, int room) {
    double metresPerDot = sheet.pixelMetres() / dotsAcross();
    if (!(metresPerDot > 0)) {
      return;
    }
    BigDecimal metres = roundLength(metresPerDot * room / 3);
    int length = (int) Math.round(metres.doubleValue() / metresPerDot);
    int top = map.y + map.height + 20;
    pen.fill(map.x, top, length / 2, 7, 0);
    pen.frame(map.x, top, length, 7);
    String label =
        metres.doubleValue() < 1000
            ? metres.toPlainString() + " m"
            : metres.movePointLeft(3).stripTrailingZeros().toPlainString() + " km";
    pen.text(label, MapPainter.TEXT, map.x + length + 10, top + 9, room);
  }

  /** The longest of 1, 2 or 5 times a power of ten that is within a limit. */
  private static BigDecimal roundLength(double limit) {
    int power = (int) Math.floor(Math.log10(limit));
    double lead = limit / Math.pow(10, power);
    return BigDecimal.valueOf(lead >= 5 ? 5 : lead >= 2 ? 2 : 1).scaleByPowerOfTen(power);
  }
}
