package io.landpulse.spatial.region;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.schemas.BlockKey;
import io.landpulse.spatial.geo.Area;
import io.landpulse.spatial.geo.AreaFeature;
import io.landpulse.spatial.geo.Caches;
import io.landpulse.spatial.geo.Crs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A monitor's administrative units, and which one a pixel lies in. A pixel whose centre is in
 * several counts for the first in the file. Several threads may use it.
 */
public final class AdminUnits {
  static final int NOWHERE = -1;

  private static final Logger LOG = LoggerFactory.getLogger(AdminUnits.class);
  private static final int MOST_UNITS = 10_000;
  private static final int LONGEST_TEXT = 200;
  private static final int MOST_CACHED_BLOCKS = 1024;
  // As FEWS NET, geoBoundaries, OCHA and GADM write them, the finest level first.
  private static final List<String> IDS =
      List.of(
          "fnid",
          "shapeid",
          "adm3_pcode",
          "adm2_pcode",
          "adm1_pcode",
          "gid_3",
          "gid_2",
          "gid_1",
          "pcode",
          "code",
          "id");
  private static final List<String> NAMES =
      List.of(
          "name",
          "shapename",
          "admin3",
          "admin2",
          "admin1",
          "adm3_en",
          "adm2_en",
          "adm1_en",
          "name_3",
          "name_2",
          "name_1");

  /** One unit. Features with the same id are its parts. */
  public record Unit(String id, String name, Area area) {}

  /** For each pixel of a cell: its unit, and its area in square metres, 0 if not known. */
  @SuppressWarnings("ArrayRecordComponent")
  record Placing(short[] unit, long[] rowArea) {
    long area(int pixel) {
      return rowArea[pixel / rowArea.length];
    }
  }

  private final RegionSettings settings;
  private final List<Unit> units = new ArrayList<>();
  private final Map<String, Unit> byId = new HashMap<>();
  private final STRtree index = new STRtree();
  private final Cache<BlockKey, Placing> blocks = Caches.bounded(MOST_CACHED_BLOCKS);

  /** Reads the file, or throws a {@link Failure} that says what is wrong with it. */
  public AdminUnits(RegionSettings settings) {
    this.settings = settings;
    List<AreaFeature> features = AreaFeature.read(settings.file());
    String name = nameProperty(features);
    String id =
        property(
            features,
            "id",
            settings.idProperty(),
            IDS,
            own -> allHave(features, own) && tellsApart(features, own, name));
    Map<String, List<AreaFeature>> parts = new LinkedHashMap<>();
    for (AreaFeature feature : features) {
      String label = name == null ? "" : text(feature, name);
      String key = id != null ? text(feature, id) : label.isEmpty() ? feature.id() : label;
      if (key.isBlank() || key.length() > LONGEST_TEXT) {
        throw bad(
            "feature "
                + feature.number()
                + " needs an id of 1 to "
                + LONGEST_TEXT
                + " characters; name its property in regions.id");
      }
      parts.computeIfAbsent(key, k -> new ArrayList<>()).add(feature);
      if (id == null && parts.get(key).size() > 1) {
        throw bad(
            "feature "
                + feature.number()
                + " has the name of an earlier one. Set regions.id to a property that tells units apart, or to that of the name if they are parts of one");
      }
    }
    if (parts.size() > MOST_UNITS) {
      throw bad("it has " + parts.size() + " units; the limit is " + MOST_UNITS);
    }
    parts.forEach(
        (key, own) -> add(key, name == null ? key : text(own.get(0), name), AreaFeature.join(own)));
    units.forEach(unit -> byId.put(unit.id(), unit));
    index.build();
    if (features.get(0).guessed()) {
      warnOfMisreading();
    }
  }

  private void warnOfMisreading() {
    units.stream()
        .flatMap(unit -> Stream.of(unit.id(), unit.name()))
        .filter(text -> text.chars().anyMatch(c -> c > 0x7F))
        .findFirst()
        .ifPresent(
            text ->
                LOG.warn(
                    "{} is not valid UTF-8, so names such as '{}' may be misread. If so, convert it: iconv -f ENCODING -t UTF-8",
                    settings.file(),
                    text.replaceAll("\\p{Cc}", " ")));
  }

  /** One that every feature has; failing that, one blank name must not cost the others theirs. */
  private @Nullable String nameProperty(List<AreaFeature> features) {
    String whole =
        property(features, "name", settings.nameProperty(), NAMES, own -> allHave(features, own));
    return whole != null
        ? whole
        : property(
            features,
            "name",
            null,
            NAMES,
            own -> features.stream().anyMatch(f -> !text(f, own).isEmpty()));
  }

  private static boolean allHave(List<AreaFeature> features, String property) {
    return features.stream().noneMatch(feature -> text(feature, property).isEmpty());
  }

  private void add(String id, String name, Area area) {
    index.insert(area.shape().getEnvelopeInternal(), units.size());
    units.add(
        new Unit(
            id,
            name.isBlank() ? id : name.substring(0, Math.min(name.length(), LONGEST_TEXT)),
            area));
  }

  private @Nullable String property(
      List<AreaFeature> features,
      String key,
      @Nullable String asked,
      List<String> usual,
      Predicate<String> fit) {
    Set<String> present = new TreeSet<>();
    features.forEach(f -> f.properties().fieldNames().forEachRemaining(present::add));
    if (asked != null) {
      if (!present.contains(asked)) {
        throw bad(
            "regions."
                + key
                + " is '"
                + asked
                + "', which its features lack"
                + (present.isEmpty() ? "" : "; " + Spelling.hint(asked, present)));
      }
      return asked;
    }
    for (String wanted : usual) {
      for (String own : present) {
        if (own.toLowerCase(Locale.ROOT).equals(wanted) && fit.test(own)) {
          return own;
        }
      }
    }
    return null;
  }

  /** A country's code, or the Id of 0 that a new shapefile has, would make one unit of them all. */
  private static boolean tellsApart(List<AreaFeature> features, String id, @Nullable String name) {
    if (name == null) {
      return features.size() == 1 || features.stream().map(f -> text(f, id)).distinct().count() > 1;
    }
    Map<String, String> names = new HashMap<>();
    return features.stream()
        .allMatch(
            f -> names.computeIfAbsent(text(f, id), key -> text(f, name)).equals(text(f, name)));
  }

  private static String text(AreaFeature feature, String property) {
    JsonNode value = feature.properties().path(property);
    // Tools write a column of whole numbers as 101.0 once it has a gap, which must not change ids.
    if (value.isFloatingPointNumber() && value.canConvertToExactIntegral()) {
      return value.bigIntegerValue().toString();
    }
    return value.isValueNode() && !value.isNull() ? value.asText().strip() : "";
  }

  private Failure bad(String problem) {
    return Failure.badInput(settings.file() + ": " + problem);
  }

  public RegionSettings settings() {
    return settings;
  }

  /** In the order of the file. */
  public List<Unit> all() {
    return Collections.unmodifiableList(units);
  }

  public @Nullable Unit find(String id) {
    return byId.get(id);
  }

  Placing place(double @Nullable [] lonLat) {
    int unit = NOWHERE;
    if (lonLat != null) {
      unit =
          near(new Envelope(lonLat[0], lonLat[0], lonLat[1], lonLat[1])).stream()
              .filter(candidate -> units.get(candidate).area().holds(lonLat[0], lonLat[1]))
              .findFirst()
              .orElse(NOWHERE);
    }
    Double hectares = settings.pixelHectares();
    return new Placing(
        new short[] {(short) unit}, new long[] {hectares == null ? 0 : squareMetres(hectares)});
  }

  Placing place(BlockKey block) {
    return blocks.get(block, this::placeAnew);
  }

  private Placing placeAnew(BlockKey block) {
    Placing placing = new Placing(new short[block.pixels()], new long[block.size()]);
    Arrays.fill(placing.unit(), (short) NOWHERE);
    Crs crs = Crs.find(block.grid().crs());
    if (crs != null) {
      Arrays.setAll(
          placing.rowArea(),
          row -> squareMetres(crs.hectares(block.pixel(row * block.size() + block.size() / 2))));
      for (int unit : near(Area.around(block, crs))) {
        BitSet inside = units.get(unit).area().covered(block);
        inside.stream()
            .filter(pixel -> placing.unit()[pixel] == NOWHERE)
            .forEach(pixel -> placing.unit()[pixel] = (short) unit);
      }
    }

    return placing;
  }

  private List<Integer> near(Envelope box) {
    List<Integer> found = new ArrayList<>();
    index.query(box, item -> found.add((Integer) item));
    found.sort(null);
    return found;
  }

  // Whole numbers, so that totals do not depend on the order of adding and taking away.
  private static long squareMetres(double hectares) {
    return Math.max(1, Math.round(hectares * 1e4));
  }
}
