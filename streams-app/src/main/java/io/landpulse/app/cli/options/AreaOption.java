package io.landpulse.app.cli.options;

import io.landpulse.model.failure.Failure;
import io.landpulse.spatial.geo.Area;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --bbox} and {@code --area} options, as a picocli mixin. */
public final class AreaOption {
  @Option(
      names = "--bbox",
      paramLabel = "W,S,E,N",
      description = "Clips scenes to a box: west, south, east and north, in degrees.")
  private @Nullable String box;

  @Option(
      names = "--area",
      paramLabel = "FILE",
      description = "Clips scenes to the polygons of a GeoJSON file.")
  private @Nullable Path file;

  public @Nullable Path file() {
    return file;
  }

  /** Null if neither option was given. */
  public @Nullable Area load() {
    if (box != null && file != null) {
      throw Failure.badInput("give --bbox or --area, not both");
    }
    if (file != null) {
      return Area.read(file);
    }
    return box == null ? null : parse(box);
  }

  private static Area parse(String text) {
    double[] edges = edges(text);
    return Area.ofBox(edges[0], edges[1], edges[2], edges[3]);
  }

  /** The four numbers of a {@code --bbox}. */
  public static double[] edges(String text) {
    // Map tools copy a box with brackets and spaces, and documents with a true minus sign.
    String bare = text.replace('\u2212', '-').replaceAll("[\\[\\]()]", "").strip();
    double[] edges;
    try {
      edges =
          Arrays.stream(bare.split("\\s*[,;]\\s*|\\s+", -1))
              .mapToDouble(edge -> new BigDecimal(edge).doubleValue())
              .toArray();
    } catch (NumberFormatException e) {
      edges = new double[0];
    }
    if (edges.length != 4) {
      throw Failure.badInput(
          "--bbox %s: give west, south, east and north in degrees, as in 5.34,49.27,5.36,49.29"
              .formatted(text));
    }
    return edges;
  }
}
