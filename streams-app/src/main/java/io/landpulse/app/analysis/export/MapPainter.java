package io.landpulse.app.analysis.export;

import io.landpulse.app.analysis.export.SheetOverview.Appearance;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.image.BufferedImage;

/** The marks that a quick look's map and legend share, so that they cannot differ. */
final class MapPainter implements AutoCloseable {
  static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 22);
  static final Font HEADING = new Font(Font.SANS_SERIF, Font.BOLD, 15);
  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 15);
  static final Font NOTE = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  private static final int INK = 0x1A1A1A;
  private static final int HATCH = 7;

  private final BufferedImage image;
  private final Graphics2D graphics;

  MapPainter(BufferedImage image) {
    this.image = image;
    graphics = image.createGraphics();
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    fill(0, 0, image.getWidth(), image.getHeight(), Palette.PAPER);
  }

  /** What is not monitored is hatched as well as grey, so it differs from quiet in any print. */
  void dot(int x, int y, Appearance look, double lateness) {
    int colour =
        switch (look) {
          case CONFIRMED -> Palette.date(lateness);
          case DECLINING -> Palette.DECLINING;
          case RECOVERED -> Palette.RECOVERED;
          case PROVISIONAL -> Palette.PROVISIONAL;
          case QUIET -> Palette.QUIET;
          case SCATTERED -> Palette.SCATTERED;
          case COLLECTING -> (x + y) % HATCH == 0 ? Palette.EXCLUDED : Palette.COLLECTING;
          case EXCLUDED -> Math.floorMod(x - y, HATCH) == 0 ? Palette.COLLECTING : Palette.EXCLUDED;
          case OUTSIDE -> Palette.PAPER;
        };
    image.setRGB(x, y, colour);
  }

  void fill(int x, int y, int width, int height, int colour) {
    graphics.setColor(new Color(colour));
    graphics.fillRect(x, y, width, height);
  }

  /** A thin line just outside a rectangle. */
  void frame(int x, int y, int width, int height) {
    fill(x - 1, y - 1, width + 2, 1, INK);
    fill(x - 1, y + height, width + 2, 1, INK);
    fill(x - 1, y, 1, height, INK);
    fill(x + width, y, 1, height, INK);
  }

  /**
   * Draws an outline in black. A bold one lies on white, so that it shows on the darkest colours
   * too.
   */
  void outline(Shape shape, Shape within, boolean bold) {
    graphics.setClip(within);
    if (bold) {
      stroke(shape, Color.WHITE, 4);
    }
    stroke(shape, Color.BLACK, bold ? 2 : 1);
    graphics.setClip(null);
  }

  /** Writes on a baseline, smaller if the text would not fit its room. */
  void text(String text, Font font, int x, int y, int room) {
    float fit = Math.min(1, room / (1.03f * Math.max(1, width(text, font))));
    graphics.setFont(fit < 1 ? font.deriveFont((float) Math.floor(font.getSize() * fit)) : font);
    graphics.setColor(new Color(INK));
    graphics.drawString(text, x, y);
  }

  int width(String text, Font font) {
    return graphics.getFontMetrics(font).stringWidth(text);
  }

  @Override
  public void close() {
    graphics.dispose();
  }

  private void stroke(Shape shape, Color colour, float width) {
    graphics.setColor(colour);
    graphics.setStroke(new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
    graphics.draw(shape);
  }
}
