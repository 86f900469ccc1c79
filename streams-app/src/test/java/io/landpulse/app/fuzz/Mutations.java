package io.landpulse.app.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Changes an input with no guidance from coverage, for the quick test. */
final class Mutations {
  /** Values at the edges, which changing single bytes seldom makes. Jazzer gets them too. */
  static final List<String> WORDS =
      List.of(
          "0",
          "-1",
          "1e999",
          "1e308",
          "-3e38",
          "1e-320",
          "1e999999999",
          "NaN",
          "Infinity",
          "null",
          "2147483647",
          "-2147483648",
          "9223372036854775807",
          "99999999999999999999",
          "+999999999-12-31",
          "0000-01-01",
          "2200-12-31T23:59:60-18:00",
          "\\ud800",
          "\\u0130",
          "[]",
          "{}");

  private static final Pattern VALUE = Pattern.compile("-?\\d[\\d.-]*|[A-Za-z]+");

  private Mutations() {}

  static byte[] of(byte[] input, Random random) {
    StringBuilder text = new StringBuilder(new String(input, ISO_8859_1));
    int at = random.nextInt(text.length());
    int end = Math.min(text.length(), at + 1 + random.nextInt(8));
    List<MatchResult> values = VALUE.matcher(text).results().toList();
    switch (random.nextInt(values.isEmpty() ? 4 : 8)) {
      case 0 -> text.setCharAt(at, (char) random.nextInt(256));
      case 1 -> text.setCharAt(at, (char) (text.charAt(at) ^ (1 << random.nextInt(8))));
      case 2 -> text.delete(at, random.nextBoolean() ? end : text.length());
      case 3 -> text.insert(at, text.substring(at, end).repeat(1 << random.nextInt(12)));
      default -> {
        MatchResult value = values.get(random.nextInt(values.size()));
        text.replace(value.start(), value.end(), WORDS.get(random.nextInt(WORDS.size())));
      }
    }
    return text.toString().getBytes(ISO_8859_1);
  }
}
