package io.landpulse.benchmarks.table;

import io.landpulse.benchmarks.work.Figure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints tables a row at a time, as their figures come in. */
final class Markdown {
  private Markdown() {}

  static void header(String... names) {
    System.out.println();
    row((Object[]) names);
    System.out.println("|---".repeat(names.length) + "|");
  }

  static void row(@Nullable Object... cells) {
    StringBuilder line = new StringBuilder("|");
    for (Object cell : cells) {
      line.append(' ').append(text(cell)).append(" |");
    }
    System.out.println(line);
  }

  private static String text(@Nullable Object cell) {
    if (cell instanceof Figure figure) {
      return "%s (%s to %s)"
          .formatted(text(figure.median()), text(figure.least()), text(figure.most()));
    }
    if (cell instanceof Number number) {
      BigDecimal rounded = new BigDecimal(number.doubleValue()).round(new MathContext(3));
      int decimals = Math.max(0, Math.min(3, rounded.stripTrailingZeros().scale()));
      return String.format(Locale.ROOT, "%,." + decimals + "f", rounded);
    }
    return cell == null ? "" : cell.toString();
  }
}
