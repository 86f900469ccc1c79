package io.landpulse.app.analysis.export;

import java.time.LocalDate;

/** A sheet brought down to few enough cells to draw, each a square of pixels, with its counts. */
final class SheetOverview {
  /**
   * What a pixel or a cell shows. Only a cell of several pixels can be {@code SCATTERED}, and only
   * alerts with a kind are told apart as {@code DECLINING} and {@code RECOVERED}.
   */
  enum Appearance {
    CONFIRMED,
    DECLINING,
    PROVISIONAL,
    RECOVERED,
    QUIET,
    COLLECTING,
    EXCLUDED,
    SCATTERED,
    OUTSIDE
  }

  private static final Appearance[] LOOKS = Appearance.values();
  private static final int WINDOW = 256;
  // A cell shows as alerted only if one pixel in so many is. If one alert were enough, a little
  // noise would paint a whole tile as disturbed.
  private static final int ONE_IN = 4;

  final int step;
  final int width;
  final int height;
  private final Appearance[] looks;
  private final int[] days;
  private final long[] totals = new long[LOOKS.length];
  private int firstDay = Integer.MAX_VALUE;
  private int lastDay = Integer.MIN_VALUE;

  /** {@code step} is the side of a cell, in pixels. */
  SheetOverview(MapSheet sheet, int step) {
    this.step = step;
    width = (sheet.width() + step - 1) / step;
    height = (sheet.height() + step - 1) / step;
    looks = new Appearance[width * height];
    days = new int[looks.length];
    int cells = Math.max(1, WINDOW / step);
    for (int row = 0; row < height; row += cells) {
      for (int column = 0; column < width; column += cells) {
        reduce(sheet, column, row, cells);
      }
    }
  }

  Appearance look(int column, int row) {
    return looks[row * width + column];
  }

  /** Where a confirmed cell's mean date lies between the first and the last, from 0 to 1. */
  double lateness(int column, int row) {
    return lastDay == firstDay
        ? 0.5
        : (days[row * width + column] - firstDay) / (double) (lastDay - firstDay);
  }

  long pixels(Appearance look) {
    return totals[slot(look)];
  }

  /** The earliest break. There must be one. */
  LocalDate first() {
    return LocalDate.ofEpochDay(firstDay);
  }

  LocalDate last() {
    return LocalDate.ofEpochDay(lastDay);
  }

  private void reduce(MapSheet sheet, int column, int row, int cells) {
    int wide = Math.min(cells * step, sheet.width() - column * step);
    int high = Math.min(cells * step, sheet.height() - row * step);
    int[] states = sheet.read(MapVariable.STATE, column * step, row * step, wide, high);
    int[] breaks = sheet.read(MapVariable.BREAK_DATE, column * step, row * step, wide, high);
    int[] alerts = sheet.read(MapVariable.GFW, column * step, row * step, wide, high);
    int[] gravest = sheet.readGravest(column * step, row * step, wide, high);
    for (int top = 0; top < high; top += step) {
      for (int left = 0; left < wide; left += step) {
        int[] counts = new int[LOOKS.length];
        long sum = 0;
        for (int y = top; y < Math.min(high, top + step); y++) {
          for (int i = y * wide + left; i < y * wide + Math.min(wide, left + step); i++) {
            Appearance look = ofPixel(states[i], breaks[i], alerts[i], gravest[i]);
            counts[slot(look)]++;
            totals[slot(look)]++;
            int date = gravest[i] == 0 ? breaks[i] : GravestAlert.date(gravest[i]);
            sum += look == Appearance.CONFIRMED ? note(MapVariable.date(date)) : 0;
          }
        }
        int cell = (row + top / step) * width + column + left / step;
        looks[cell] = ofCell(counts);
        days[cell] = (int) (sum / Math.max(1, counts[slot(Appearance.CONFIRMED)]));
      }
    }
  }

  private int note(LocalDate date) {
    int day = (int) date.toEpochDay();
    firstDay = Math.min(firstDay, day);
    lastDay = Math.max(lastDay, day);
    return day;
  }

  private static Appearance ofPixel(int state, int breakDate, int alert, int gravest) {
    if (gravest != 0 && GravestAlert.look(gravest) != Appearance.RECOVERED) {
      return GravestAlert.look(gravest);
    }
    if (alert != 0 && gravest == 0) {
      return breakDate != 0 ? Appearance.CONFIRMED : Appearance.PROVISIONAL;
    }
    return switch (state) {
      case MapVariable.MONITORING -> gravest == 0 ? Appearance.QUIET : Appearance.RECOVERED;
      // The service's state can be a moment ahead of its alerts. Such a pixel must not look quiet.
      case MapVariable.DISTURBED -> Appearance.PROVISIONAL;
      case MapVariable.COLLECTING -> Appearance.COLLECTING;
      case MapVariable.EXCLUDED -> Appearance.EXCLUDED;
      default -> Appearance.OUTSIDE;
    };
  }

  private static Appearance ofCell(int[] counts) {
    int confirmed = counts[slot(Appearance.CONFIRMED)];
    int provisional = counts[slot(Appearance.PROVISIONAL)];
    int declining = counts[slot(Appearance.DECLINING)];
    int covered = confirmed + declining + provisional;
    Appearance commonest = Appearance.QUIET;
    for (Appearance look :
        new Appearance[] {
          Appearance.QUIET, Appearance.RECOVERED, Appearance.COLLECTING, Appearance.EXCLUDED
        }) {
      covered += counts[slot(look)];
      commonest = counts[slot(look)] > counts[slot(commonest)] ? look : commonest;
    }
    if (covered == 0) {
      return Appearance.OUTSIDE;
    }
    if (confirmed * ONE_IN >= covered) {
      return Appearance.CONFIRMED;
    }
    if (declining * ONE_IN >= covered) {
      return Appearance.DECLINING;
    }
    if (provisional * ONE_IN >= covered) {
      return Appearance.PROVISIONAL;
    }
    return confirmed + declining > 0 ? Appearance.SCATTERED : commonest;
  }

  @SuppressWarnings("EnumOrdinal") // An EnumMap would box a count for every pixel.
  private static int slot(Appearance look) {
    return look.ordinal();
  }
}
