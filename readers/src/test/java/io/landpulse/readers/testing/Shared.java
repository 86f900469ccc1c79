package io.landpulse.readers.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** The real data in the folder {@code shared} beside the checkout. */
public final class Shared {
  private Shared() {}

  /** Skips the calling test where the folder is absent, except in CI, where it must run. */
  public static Path path(String name) {
    Path root = Path.of(System.getProperty("landpulse.shared", "../../shared")).normalize();
    if (!Files.isDirectory(root) && !Boolean.getBoolean("landpulse.requireShared")) {
      String message = "Skipped: this test reads real data from " + root + ", which is absent";
      System.err.println(message);
      abort(message);
    }
    Path path = root.resolve(name);
    assertThat(path).exists();
    return path;
  }
}
