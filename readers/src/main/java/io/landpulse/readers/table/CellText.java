package io.landpulse.readers.table;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Cleans and quotes the text of a cell, and recognises a missing value. */
final class CellText {
  /** The ways in which R, pandas, NumPy, SAS, databases and spreadsheets write "no value". */
  private static final Set<String> MISSING =
      Set.of(
          "na",
          "n/a",
          "n.a.",
          "<na>",
          "nan",
          "-nan",
          "nat",
          "null",
          "none",
          "nil",
          "nodata",
          "\\n",
          "inf",
          "+inf",
          "-inf",
          "infinity",
          "-infinity",
          "-",
          "--",
          "–",
          "—",
          ".",
          "#n/a",
          "#na",
          "#nv",
          "#n/d",
          "#n/b",
          "#div/0!",
          "#num!",
          "#value!",
          "#null!");

  private static final int QUOTED_LENGTH = 60;
  private static final int LISTED = 12;

  private CellText() {}

  /** Removes padding, stray byte-order marks and Excel's {@code ="007"} wrapper. */
  static String clean(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(text.charAt(to - 1))) {
      to--;
    }
    if (to - from >= 3 && text.startsWith("=\"", from) && text.charAt(to - 1) == '"') {
      return text.substring(from + 2, to - 1);
    }
    return text.substring(from, to);
  }

  static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (!isDigit(cell.charAt(cell.length() - 1))
            && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** A cell for a message: short, and with nothing that a terminal would act on. */
  static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(QUOTED_LENGTH)
        .forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return quoted.append(text.length() > QUOTED_LENGTH ? "...'" : "'").toString();
  }

  static String quote(Collection<String> texts) {
    return texts.stream().limit(LISTED).map(CellText::quote).collect(Collectors.joining(", "))
        + (texts.size() > LISTED ? " and " + (texts.size() - LISTED) + " more" : "");
  }

  private static boolean isPadding(char c) {
    // 0x1A ends a DOS file; 0x200B is a zero-width space and 0xFEFF a byte-order mark.
    return c < 0x80
        ? c == ' ' || (c >= '\t' && c <= '\r') || c == 0x1A
        : Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF;
  }
}
