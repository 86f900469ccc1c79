package io.landpulse.app.cli.settings;

import io.landpulse.model.failure.Failure;
import java.util.regex.Pattern;

/** Keeps an error that quotes the settings to one short line, whatever it quotes. */
final class SettingsErrors {
  private static final Pattern UNSEEN = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Z}&&[^ ]]");
  private static final int KEPT_AT_EACH_END = 200;

  private SettingsErrors() {}

  static Failure at(String place, String problem) {
    String brief =
        problem.length() <= 2 * KEPT_AT_EACH_END
            ? problem
            : problem.substring(0, KEPT_AT_EACH_END)
                + "..."
                + problem.substring(problem.length() - KEPT_AT_EACH_END);
    String visible =
        UNSEEN
            .matcher(brief)
            .replaceAll(match -> "<U+%04X>".formatted(match.group().codePointAt(0)));
    return Failure.badInput(place + ": " + visible);
  }
}
