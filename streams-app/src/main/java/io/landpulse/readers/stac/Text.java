package io.landpulse.readers.stac;

import java.util.Locale;

/** Makes a catalogue's words fit for a terminal or a log. */
final class Text {
  private static final int LONGEST_QUOTE = 120;
  private static final int LONGEST_LINE = 600;

  private Text() {}

  static String quote(String text) {
    return "'" + clean(text, LONGEST_QUOTE) + "'";
  }

  static String line(String text) {
    return clean(text, LONGEST_LINE);
  }

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  static String reason(Exception e) {
    return line(e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage());
  }

  private static String clean(String text, int longest) {
    String cut = text.length() > longest ? text.substring(0, longest) + "..." : text;
    return cut.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ");
  }
}
