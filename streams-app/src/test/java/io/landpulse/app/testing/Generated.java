package io.landpulse.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Files that are made from the code and committed. -Dlandpulse.rewrite brings them up to date. */
public final class Generated {
  private static final Path ROOT = Path.of(System.getProperty("landpulse.root", ".."));
  private static final String MARK = "<!-- The rest of this page is generated from the code.";

  private Generated() {}

  /** Checks a whole file, whose path starts at the checkout. */
  public static void assertFile(String path, String expected) throws IOException {
    if (Boolean.getBoolean("landpulse.rewrite")) {
      Files.writeString(ROOT.resolve(path), expected);
    }
    assertThat(Files.readString(ROOT.resolve(path)))
        .withFailMessage(
            "%s is stale. Rewrite it: mvn test -Dtest='*ReferenceTest' -Dlandpulse.rewrite", path)
        .isEqualToNormalizingNewlines(expected);
  }

  /** Checks the part of a page that follows its introduction, which is written by hand. */
  public static void assertPage(String path, String expected) throws IOException {
    String page = Files.readString(ROOT.resolve(path));
    assertThat(page).as(path).contains(MARK);
    int endOfMark = page.indexOf('\n', page.indexOf(MARK)) + 1;
    assertFile(path, page.substring(0, endOfMark) + expected);
  }

  /** Plain text, escaped so that Markdown shows it as it is, also in a table. */
  public static String escaped(String text) {
    return text.replaceAll("[|*<]", "\\\\$0");
  }
}
