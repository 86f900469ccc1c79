package io.landpulse.app.region;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.failure.Failure;
import io.landpulse.app.geo.Area;
import io.landpulse.app.geo.AreaFeature;
import io.landpulse.app.geo.Crs;
import io.landpulse.model.settings.Spelling;
import io.landpulse.schemas.BlockKey;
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
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * A monitor's administrative units, and which one a pixel lies in. A pixel whose centre is in
 * several counts for the first in the file. Several threads may use it.
 */
public final class Units {
  static final int NOWHERE = -1;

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
  private final Map<BlockKey, Placing> blocks = Collections.synchronizedMap(new LinkedHashMap<>());

  /** Reads the file, or throws a {@link Failure} that says what is wrong with it. */
  public Units(RegionSettings settings) {
    this.settings = settings;
    List<AreaFeature> features = AreaFeature.read(settings.file());
    String name = property(features, "name", settings.nameProperty(), NAMES);
    String id = property(features, "id", settings.idProperty(), IDS);
    Map<String, List<AreaFeature>> parts = new LinkedHashMap<>();
    for (AreaFeature feature : features) {
      String key =
          id != null ? text(feature, id) : name != null ? text(feature, name) : feature.id();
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
      List<AreaFeature> features, String key, @Nullable String asked, List<String> usual) {
    Set<String> present = new TreeSet<>();
    features.get(0).properties().fieldNames().forEachRemaining(present::add);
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
        if (own.toLowerCase(Locale.ROOT).equals(wanted)
            && features.stream().noneMatch(f -> text(f, own).isBlank())) {
          return own;
        }
      }
    }
    return null;
  }

  private static String text(AreaFeature feature, String property) {
    JsonNode value = feature.properties().path(property);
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
    Placing known = blocks.get(block);
    if (known != null) {
      return known;
    }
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
    if (blocks.size() >= MOST_CACHED_BLOCKS) {
      blocks.clear();
    }
    blocks.put(block, placing);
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
