package io.landpulse.readers.input;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.FileLocations;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.scene.BandNames;
import io.landpulse.readers.scene.DateStack;
import io.landpulse.readers.scene.ReportingSceneReader;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.scene.SceneList;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.stac.StacFiles;
import io.landpulse.readers.table.SceneRows;
import io.landpulse.readers.table.Table;
import io.landpulse.readers.table.TableReader;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files and URLs that a user gave as input, told apart into tables and scenes. */
public final class InputFiles implements AutoCloseable {
  /** What the commands' help says of INPUT. */
  public static final String HELP =
      "Tables with pixel, time and a column per band (CSV, TSV or JSON Lines, plain or gzipped),"
          + " lists of scenes with time, band and file, rasters with a band per date, or STAC items"
          + " and catalogues. - is stdin.";

  /** TIFF and BigTIFF in both byte orders, and JPEG 2000. */
  private static final Pattern RASTER_START =
      Pattern.compile("49492[ab]00.*|4d4d002[ab].*|0000000c6a502020");

  private static final Pattern RASTER_NAME = Pattern.compile("(?i).*\\.(tiff?|jp2|vrt|img|nc)");
  // A path keeps only one of a URL's two slashes.
  private static final Pattern WEB = Pattern.compile("(?i)(https?):/+");

  private final ReaderSettings settings;
  private final @Nullable Area area;
  private final RemoteAccess access;
  private final List<Table> tables = new ArrayList<>();
  private final List<Scene> scenes = new ArrayList<>();
  private final List<String> broken = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private boolean hasScenes;

  private InputFiles(ReaderSettings settings, @Nullable Area area) {
    this.area = area;
    this.settings = settings;
    access = StacFiles.access(settings);
  }

  /** Reads lists and headers, but no pixels. A file that is of no use at all is a failure. */
  public static InputFiles open(List<Path> paths, ReaderSettings settings, @Nullable Area area) {
    InputFiles inputs = new InputFiles(settings, area);
    try {
      paths.forEach(inputs::add);
      if (area != null && !inputs.tables.isEmpty()) {
        throw Failure.badInput(
            "--bbox and --area clip scenes, but %s is a table of pixels"
                .formatted(inputs.tables.get(0).name()));
      }
    } catch (RuntimeException e) {
      inputs.close();
      throw e;
    }
    inputs.scenes.sort(Comparator.comparing(Scene::time).thenComparingLong(Scene::revision));
    return inputs;
  }

  private void add(Path path) {
    if (WEB.matcher(path.toString()).lookingAt()) {
      addUrl(WEB.matcher(path.toString()).replaceFirst("$1://"));
    } else if (isRaster(path)) {
      addStack(path.toString(), path.toAbsolutePath().toUri());
    } else if (StacFiles.isStac(path)) {
      addStac(StacFiles.read(path, settings, area));
    } else {
      Monitor monitor = settings.monitor();
      TableReader.open(
          path,
          monitor.name(),
          monitor.wantedBands(),
          settings.table(),
          tables::add,
          list -> addList(list, path));
    }
  }

  private void addList(SceneRows list, Path path) {
    hasScenes = true;
    // A list from a pipe has no folder of its own.
    Path folder =
        Files.isRegularFile(path) && !path.startsWith("/dev")
            ? path.resolveSibling("")
            : Path.of("");
    scenes.addAll(SceneList.scenes(list, folder, new BandNames(settings), access, broken::add));
    warnings.addAll(list.warnings());
  }

  private void addStac(StacFiles.Contents found) {
    hasScenes = true;
    scenes.addAll(found.scenes());
    broken.addAll(found.broken());
    warnings.addAll(found.warnings());
  }

  private void addStack(String name, URI location) {
    hasScenes = true;
    scenes.addAll(new DateStack(name, location, settings).scenes(access, broken::add));
  }

  private void addUrl(String text) {
    String shown = text.replaceFirst("\\?.*", "");
    URI url;
    try {
      url = FileLocations.resolve(Path.of(""), text);
    } catch (IllegalArgumentException e) {
      throw Failure.badInput(shown + " " + e.getMessage());
    }
    if (RASTER_NAME.matcher(shown).matches()) {
      addStack(FileLocations.fileName(url), url);
    } else {
      addStac(StacFiles.read(url, settings, area));
    }
  }

  private static boolean isRaster(Path path) {
    if (!Files.isRegularFile(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      return RASTER_START.matcher(HexFormat.of().formatHex(in.readNBytes(8))).matches()
          || RASTER_NAME.matcher(path.toString()).matches();
    } catch (IOException e) {
      // The table reader will say why.
      return false;
    }
  }

  ReaderSettings settings() {
    return settings;
  }

  @Nullable Area area() {
    return area;
  }

  RemoteAccess access() {
    return access;
  }

  public boolean hasTables() {
    return !tables.isEmpty();
  }

  List<Table> tables() {
    return tables;
  }

  /** Whether any input is of scenes, even if it turned out to hold none. */
  public boolean hasScenes() {
    return hasScenes;
  }

  /** The scenes of all files, oldest first. */
  List<Scene> scenes() {
    return scenes;
  }

  /** Tells of the scenes that were left out, and of warnings. A table gives its own when read. */
  void reportProblems(ReportingSceneReader feed) {
    warnings.stream().distinct().forEach(warning -> feed.warn(warning, warning));
    broken.forEach(feed::skip);
  }

  @Override
  public void close() {
    tables.forEach(Table::close);
  }
}
