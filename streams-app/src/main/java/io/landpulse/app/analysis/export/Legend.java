package io.landpulse.app.analysis.export;

import static io.landpulse.readers.progress.Counts.count;

import io.landpulse.app.analysis.export.SheetOverview.Appearance;
import io.landpulse.schemas.Alert;
import java.awt.Font;
import java.awt.Polygon;
import java.awt.Rectangle;
import java.util.List;
import java.util.Locale;

/** The key beside a quick look's map, with the counts of the whole sheet. */
final class Legend {
  static final int WIDTH = 290;
  static final int HEIGHT = 562;

  private static final int SWATCH = 26;
  private static final int INDENT = SWATCH + 12;
  private static final int ROW = 46;

  private final MapPainter pen;
  private final SheetOverview overview;
  private final int left;
  private int top;

  Legend(MapPainter pen, SheetOverview overview, int left, int top) {
    this.pen = pen;
    this.overview = overview;
    this.left = left;
    this.top = top;
  }

  void draw(List<String> happenings, long patches, double hectares) {
    dates(happenings.isEmpty() ? "Confirmed alert" : capitalised(String.join(", or ", happenings)));
    if (overview.pixels(Appearance.DECLINING) > 0) {
      entry(Appearance.DECLINING, capitalised(Alert.Kind.DECLINE.words()));
    }
    if (overview.step > 1) {
      String cell = overview.step + " × " + overview.step;
      entry(
          Appearance.SCATTERED,
          "Scattered confirmed alerts",
          "under a quarter of " + cell + " pixels");
    }
    entry(Appearance.PROVISIONAL, "Provisional alert");
    if (overview.pixels(Appearance.RECOVERED) > 0) {
      entry(Appearance.RECOVERED, "Recovered after an alert");
    }
    entry(Appearance.QUIET, "Monitored and quiet");
    entry(Appearance.COLLECTING, "Not monitored: collecting history");
    entry(Appearance.EXCLUDED, "Not monitored: excluded or noisy");
    if (overview.pixels(Appearance.OUTSIDE) > 0) {
      entry(Appearance.OUTSIDE, "Outside the area or the scenes");
    }
    Rectangle room = new Rectangle(left - 2, top - 2, SWATCH + 4, SWATCH + 4);
    int half = SWATCH / 2;
    Polygon step =
        new Polygon(
            new int[] {0, half, half, SWATCH, SWATCH, 0},
            new int[] {0, 0, half, half, SWATCH, SWATCH},
            6);
    step.translate(left, top);
    pen.outline(step, room, true);
    String area = String.format(Locale.ROOT, hectares < 100 ? "%.2f ha" : "%,.0f ha", hectares);
    String number = count(patches) + (patches == 1 ? " patch, " : " patches, ");
    label("Patch outline", patches == 0 ? "no patches" : number + area);
  }

  private static String capitalised(String words) {
    return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
  }

  private void dates(String what) {
    long pixels = overview.pixels(Appearance.CONFIRMED);
    if (pixels == 0 || overview.first().equals(overview.last())) {
      String when = pixels == 0 ? "" : ", on " + overview.first();
      entry(Appearance.CONFIRMED, what, count(pixels, "pixel") + when);
      return;
    }
    write(what + ", by date confirmed", MapPainter.HEADING, 0, 12);
    write(count(pixels, "pixel"), MapPainter.NOTE, 0, 30);
    for (int x = 0; x < WIDTH; x++) {
      pen.fill(left + x, top + 40, 1, 20, Palette.date(x / (WIDTH - 1.0)));
    }
    pen.frame(left, top + 40, WIDTH, 20);
    String last = overview.last().toString();
    write(overview.first().toString(), MapPainter.NOTE, 0, 77);
    pen.text(
        last, MapPainter.NOTE, left + WIDTH - pen.width(last, MapPainter.NOTE), top + 77, WIDTH);
    top += 100;
  }

  private void entry(Appearance look, String name) {
    entry(look, name, count(overview.pixels(look), "pixel"));
  }

  private void entry(Appearance look, String name, String note) {
    for (int y = top; y < top + SWATCH; y++) {
      for (int x = left; x < left + SWATCH; x++) {
        pen.dot(x, y, look, 0.5);
      }
    }
    pen.frame(left, top, SWATCH, SWATCH);
    label(name, note);
  }

  private void label(String name, String note) {
    write(name, MapPainter.TEXT, INDENT, 11);
    write(note, MapPainter.NOTE, INDENT, 28);
    top += ROW;
  }

  private void write(String text, Font font, int x, int y) {
    pen.text(text, font, left + x, top + y, WIDTH - x);
  }
}
