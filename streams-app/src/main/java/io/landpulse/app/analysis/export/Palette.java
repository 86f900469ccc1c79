package io.landpulse.app.analysis.export;

/**
 * The colours of the quick look and the state map, as 0xRRGGBB. None rests on telling red from
 * green: alerts are warm and darken with the date, quiet land is pale and cool, the rest is grey.
 */
final class Palette {
  static final int QUIET = 0xCFE5EE;
  static final int PROVISIONAL = 0x1565C0;
  static final int DECLINING = 0xC77CB4;
  static final int RECOVERED = 0x6FB7AE;
  static final int SCATTERED = 0xC4A484;
  static final int DISTURBED = 0xB8430F;
  static final int COLLECTING = 0xB4B4B4;
  static final int EXCLUDED = 0x747474;
  static final int PAPER = 0xFFFFFF;

  private static final int[] RAMP = {0xFDB927, 0xE8751A, DISTURBED, 0x5C1208};

  private Palette() {}

  /** The colour of a date, from 0 for the earliest to 1 for the latest. */
  static int date(double share) {
    double place = share * (RAMP.length - 1);
    int stop = Math.min((int) place, RAMP.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = RAMP[stop] >> shift & 0xFF;
      int to = RAMP[stop + 1] >> shift & 0xFF;
      colour |= (int) Math.round(from + (to - from) * (place - stop)) << shift;
    }
    return colour;
  }
}
