package io.landpulse.readers.fetch;

/** Makes a catalogue's words fit for a terminal or a log. */
public final class DisplayText {
  private static final int LONGEST_QUOTE = 120;
  private static final int LONGEST_LINE = 600;

  private DisplayText() {}

  public static String quote(String text) {
    return "'" + clean(text, LONGEST_QUOTE) + "'";
  }

  public static String line(String text) {
    return clean(text, LONGEST_LINE);
  }

  public static String reason(Exception e) {
    return line(e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage());
  }

  private static String clean(String text, int longest) {
    String cut = text.length() > longest ? text.substring(0, longest) + "..." : text;
    return cut.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ");
  }
}
