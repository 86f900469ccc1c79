package io.landpulse.readers.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** GDAL's command-line tools, as an independent reader and writer. */
public final class GdalTools {
  private GdalTools() {}

  /** Skips the calling test where GDAL is absent, except in CI, where it must run. */
  public static void require() {
    boolean installed =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "gdalinfo")));
    if (!installed && !"true".equals(System.getenv("CI"))) {
      String message = "Skipped: this test needs GDAL's command-line tools (gdal-bin)";
      System.err.println(message);
      abort(message);
    }
    assertThat(installed).as("gdalinfo is on the PATH").isTrue();
  }

  /** Runs a tool that must succeed, and gives its output and warnings. */
  public static String run(Object... command) {
    require();
    try {
      Process process =
          new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
              .redirectErrorStream(true)
              .start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.onExit().join().exitValue()).as(output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
