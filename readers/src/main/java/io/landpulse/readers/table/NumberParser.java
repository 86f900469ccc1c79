package io.landpulse.readers.table;

/** Numbers as people write them, with either decimal mark and with grouped thousands. */
final class NumberParser {
  /** A whole number of this many digits, and the power of ten under it, are exact in a double. */
  private static final int EXACT_DIGITS = 15;

  private static final int MAX_LENGTH = 400;
  private static final char MINUS_SIGN = 0x2212;

  private NumberParser() {}

  static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, '.')) || !Double.isNaN(parse(text, ','));
  }

  /** The value when {@code mark} is the decimal mark, or NaN if the text is then no number. */
  static double parse(String text, char mark) {
    int length = text.length();
    if (length == 0 || length > MAX_LENGTH) {
      return Double.NaN;
    }
    boolean negative = text.charAt(0) == '-' || text.charAt(0) == MINUS_SIGN;
    int start = negative || text.charAt(0) == '+' ? 1 : 0;
    long whole = 0;
    double divisor = 1;
    int digits = 0;
    int run = 0;
    boolean grouped = false;
    boolean fraction = false;
    int end = start;
    for (; end < length; end++) {
      char c = text.charAt(end);
      if (CellText.isDigit(c)) {
        whole = whole * 10 + (c - '0');
        divisor *= fraction ? 10 : 1;
        digits++;
        run += fraction ? 0 : 1;
      } else if (c == mark && !fraction) {
        fraction = true;
      } else if (c != mark && !fraction && groups(c)) {
        if (grouped ? run != 3 : (run < 1 || run > 3 || text.charAt(start) == '0')) {
          return Double.NaN;
        }
        grouped = true;
        run = 0;
      } else {
        break;
      }
    }
    if (digits == 0
        || (grouped && run != 3)
        || (end < length && (grouped || !isExponent(text, end)))) {
      return Double.NaN;
    }
    double value =
        end == length && digits <= EXACT_DIGITS ? whole / divisor : inFull(text, start, end, mark);
    if (Double.isInfinite(value)) {
      return Double.NaN;
    }
    return negative ? -value : value;
  }

  private static boolean groups(char c) {
    return c == ',' || c == '.' || c == '\'' || c == '’' || Character.isSpaceChar(c);
  }

  private static boolean isExponent(String text, int at) {
    if (text.charAt(at) != 'e' && text.charAt(at) != 'E') {
      return false;
    }
    int first = at + (text.startsWith("-", at + 1) || text.startsWith("+", at + 1) ? 2 : 1);
    for (int i = first; i < text.length(); i++) {
      if (!CellText.isDigit(text.charAt(i))) {
        return false;
      }
    }
    return first < text.length();
  }

  private static double inFull(String text, int start, int end, char mark) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int i = start; i < end; i++) {
      char c = text.charAt(i);
      if (c == mark || CellText.isDigit(c)) {
        plain.append(c == mark ? '.' : c);
      }
    }
    return Double.parseDouble(plain.append(text, end, text.length()).toString());
  }
}
