package io.landpulse.app.cli.options;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.stac.CatalogueQuery;
import io.landpulse.schemas.Limits;
import io.landpulse.spatial.geo.Area;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code ingest} and {@code replay} that take scenes from a catalogue. */
public final class SearchOptions {
  @Option(
      names = "--stac",
      paramLabel = "URL",
      description =
          "Takes scenes from a STAC API or a static catalogue, in place of INPUT. Needs --from,"
              + " and --bbox or --area.")
  private @Nullable String catalogue;

  @Option(
      names = "--collection",
      paramLabel = "ID",
      description = "The catalogue's collection, such as sentinel-2-l2a.")
  private @Nullable String collection;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "The first day to search, as in 2020-01-31. Include the history.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "DATE", description = "The last day. Default: today.")
  private @Nullable String to;

  @Option(
      names = "--max-cloud",
      paramLabel = "PERCENT",
      description = "Leaves out scenes with more cloud than this, over the whole tile.")
  private @Nullable Double maxCloud;

  /** Whether scenes come from a catalogue. Fails unless they come from that or from files. */
  public boolean isUsed(boolean hasInputs) {
    if (catalogue != null && hasInputs) {
      throw Failure.badInput("give either --stac or INPUT files, not both");
    }
    if (catalogue == null && Stream.of(collection, from, to, maxCloud).anyMatch(Objects::nonNull)) {
      throw Failure.badInput("--collection, --from, --to and --max-cloud go with --stac");
    }
    if (catalogue == null && !hasInputs) {
      throw Failure.badInput("nothing to read: give one or more INPUT files, or --stac");
    }
    return catalogue != null;
  }

  /** The search that the options describe. Fails if they are incomplete or wrong. */
  public CatalogueQuery query(@Nullable Area area) {
    if (area == null) {
      throw Failure.badInput("--stac needs an area: --bbox WEST,SOUTH,EAST,NORTH or --area FILE");
    }
    if (from == null) {
      throw Failure.badInput("--stac needs --from DATE, early enough to include the history");
    }
    LocalDate first = date("--from", from);
    LocalDate last = to == null ? null : date("--to", to);
    if (last != null && last.isBefore(first)) {
      throw Failure.badInput("--to " + last + " is before --from " + first);
    }
    if (maxCloud != null && !(maxCloud >= 0 && maxCloud <= 100)) {
      throw Failure.badInput("--max-cloud is a percentage, from 0 to 100");
    }
    return new CatalogueQuery(
        location(Objects.requireNonNull(catalogue).strip()),
        collection,
        area.bounds(),
        first,
        last,
        maxCloud == null ? 100 : maxCloud);
  }

  private static URI location(String text) {
    URI url = Hrefs.web(text);
    if (url != null) {
      return url;
    }
    try {
      if (Files.isRegularFile(Path.of(text))) {
        return Path.of(text).toAbsolutePath().normalize().toUri();
      }
    } catch (InvalidPathException e) {
      // Refused below.
    }
    throw Failure.badInput(
        "--stac " + Hrefs.quote(text) + " is neither an http or https URL nor a file");
  }

  private static LocalDate date(String option, String text) {
    try {
      LocalDate date = LocalDate.parse(text.strip());
      if (date.getYear() >= Limits.FIRST_YEAR && date.getYear() <= Limits.LAST_YEAR) {
        return date;
      }
    } catch (DateTimeParseException e) {
      // Refused below.
    }
    throw Failure.badInput(
        option + " " + DisplayText.quote(text) + " is not a date such as 2020-01-31");
  }
}
