package io.landpulse.readers.raster;

import io.landpulse.spatial.geo.Crs;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Translates between GeoTIFF's keys (OGC 19-008r4) and the CRS of a grid. */
final class GeoKeys {
  private static final int MODEL = 1024;
  private static final int RASTER = 1025;
  private static final int GEOGRAPHIC = 2048;
  private static final int DATUM = 2050;
  private static final int PRIME_MERIDIAN = 2051;
  private static final int ANGULAR_UNIT = 2054;
  private static final int ELLIPSOID = 2056;
  private static final int SEMI_MAJOR = 2057;
  private static final int SEMI_MINOR = 2058;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int MERIDIAN_LONGITUDE = 2061;
  private static final int TO_WGS84 = 2062;
  private static final int PROJECTED = 3072;
  private static final int PROJECTION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNIT = 3076;
  private static final int USER_DEFINED = 32767;
  private static final int METRE = 9001;
  private static final int DEGREE = 9102;
  private static final String WGS84 = "+datum=WGS84";
  private static final String GRS80 = "+ellps=GRS80";

  /** A projection's GeoTIFF code, and the keys of its origin as GDAL writes them. */
  private record Method(int code, String name, int latitude, int longitude, int easting) {}

  private static final List<Method> METHODS =
      List.of(
          new Method(1, "tmerc", 3081, 3080, 3082),
          new Method(8, "lcc", 3085, 3084, 3086),
          new Method(10, "laea", 3089, 3088, 3082),
          new Method(11, "aea", 3081, 3080, 3082),
          new Method(24, "sinu", 3089, 3088, 3082));

  /** A PROJ parameter, its default, and the keys that writers use for it. */
  private record Parameter(String name, double usual, List<Integer> keys) {}

  private static final List<Parameter> PARAMETERS =
      List.of(
          new Parameter("lat_0", 0, List.of(3081, 3085, 3089)),
          new Parameter("lon_0", 0, List.of(3080, 3084, 3088)),
          new Parameter("lat_1", Double.NaN, List.of(3078)),
          new Parameter("lat_2", Double.NaN, List.of(3079)),
          new Parameter("k", 1, List.of(3092, 3093)),
          new Parameter("x_0", 0, List.of(3082, 3086, 3090)),
          new Parameter("y_0", 0, List.of(3083, 3087, 3091)));

  private final Map<Integer, Double> keys = new HashMap<>();

  GeoKeys(TiffTags tags) throws RasterException {
    double[] directory = tags.numbers(TiffTags.GEO_KEYS);
    double[] doubles = tags.numbers(TiffTags.GEO_DOUBLES);
    for (int at = 4; at + 3 < directory.length; at += 4) {
      int value = (int) directory[at + 3];
      if (directory[at + 1] == 0) {
        keys.put((int) directory[at], (double) value);
      } else if (directory[at + 1] == TiffTags.GEO_DOUBLES
          && value >= 0
          && value < doubles.length) {
        keys.put((int) directory[at], doubles[value]);
      }
    }
  }

  boolean pixelIsPoint() {
    return code(RASTER, 1) == 2;
  }

  /**
   * Names the CRS, or returns null if the keys leave a risk of misplacing the file. Equal systems
   * give equal text.
   */
  @Nullable String crs() {
    boolean geographic = code(MODEL, 0) == 2;
    int epsg = code(geographic ? GEOGRAPHIC : PROJECTED, 0);
    if (epsg >= 1000 && epsg < USER_DEFINED) {
      return "EPSG:" + epsg;
    }
    String earth = earth();
    if (earth == null || !keys.values().stream().allMatch(Double::isFinite)) {
      return null;
    }
    if (geographic) {
      return earth.equals(WGS84) ? "EPSG:4326" : "+proj=longlat " + earth;
    }
    String projection = code(LINEAR_UNIT, METRE) == METRE || is(3077, 1) ? projection() : null;
    if (projection == null) {
      return null;
    }
    for (int zone = 1; zone <= 60 && earth.equals(WGS84); zone++) {
      if (projection.equals(utm(zone, false)) || projection.equals(utm(zone, true))) {
        return "EPSG:" + ((projection.contains("y_0") ? 32700 : 32600) + zone);
      }
    }
    return projection + " " + earth;
  }

  private @Nullable String projection() {
    int coded = code(PROJECTION, 0);
    if ((coded / 100 == 160 || coded / 100 == 161) && coded % 100 >= 1 && coded % 100 <= 60) {
      return utm(coded % 100, coded / 100 == 161);
    }
    Method method =
        METHODS.stream().filter(m -> m.code() == code(METHOD, 0)).findFirst().orElse(null);
    if (method == null) {
      return null;
    }
    StringBuilder text = new StringBuilder("+proj=" + method.name());
    for (Parameter parameter : PARAMETERS) {
      parameter.keys().stream()
          .filter(keys::containsKey)
          .findFirst()
          .map(keys::get)
          .filter(value -> value != parameter.usual())
          .ifPresent(value -> text.append(" +" + parameter.name() + "=" + plain(value)));
    }
    return text.toString();
  }

  private static String utm(int zone, boolean south) {
    String north = "+proj=tmerc +lon_0=" + (6 * zone - 183) + " +k=0.9996 +x_0=500000";
    return south ? north + " +y_0=10000000" : north;
  }

  /**
   * Names the ellipsoid or sphere. Returns null for one that needs a datum shift, since the keys
   * seldom state the shift.
   */
  private @Nullable String earth() {
    int unit = code(ANGULAR_UNIT, DEGREE);
    if ((unit != DEGREE && unit != 9122)
        || keys.getOrDefault(MERIDIAN_LONGITUDE, 0.0) != 0
        || keys.getOrDefault(TO_WGS84, 0.0) != 0
        || (code(PRIME_MERIDIAN, 0) > 8901 && code(PRIME_MERIDIAN, 0) < USER_DEFINED)) {
      return null;
    }
    double a = keys.getOrDefault(SEMI_MAJOR, 0.0);
    double b = keys.getOrDefault(SEMI_MINOR, 0.0);
    double inverse = keys.getOrDefault(INVERSE_FLATTENING, b == 0 || a == b ? 0 : a / (a - b));
    boolean modern = a == 6_378_137;
    if (is(GEOGRAPHIC, 4326)
        || is(DATUM, 6326)
        || is(ELLIPSOID, 7030)
        || (modern && Math.abs(inverse - 298.257223563) < 5e-7)) {
      return WGS84;
    }
    if (List.of(4019, 4258, 4269, 4283, 4674).contains(code(GEOGRAPHIC, 0))
        || is(ELLIPSOID, 7019)
        || (modern && Math.abs(inverse - 298.257222101) < 5e-7)) {
      return GRS80;
    }
    return a > 6e6 && a < 7e6 && inverse == 0 ? "+R=" + plain(a) : null;
  }

  private int code(int key, int otherwise) {
    return keys.getOrDefault(key, (double) otherwise).intValue();
  }

  private boolean is(int key, double value) {
    return keys.getOrDefault(key, Double.NaN) == value;
  }

  /** Writes a number with twelve digits, which drops the noise that unit conversions leave. */
  private static String plain(double value) {
    return new BigDecimal(value).round(new MathContext(12)).stripTrailingZeros().toPlainString();
  }

  /** The keys of a CRS, with integers for codes; null if they cannot express it. */
  static @Nullable SortedMap<Integer, Number> of(String crs) {
    SortedMap<Integer, Number> keys = new TreeMap<>(Map.of(RASTER, 1));
    Crs known = Crs.find(crs);
    if (known == null) {
      return null;
    }
    keys.put(MODEL, known.isGeographic() ? 2 : 1);
    if (crs.startsWith("EPSG:")) {
      int code = Integer.parseInt(crs.substring(5));
      keys.put(known.isGeographic() ? GEOGRAPHIC : PROJECTED, code);
      return code < USER_DEFINED ? keys : null;
    }
    Map<String, String> terms = new HashMap<>();
    for (String term : crs.strip().split(" +", -1)) {
      String[] parts = term.replaceFirst("^\\+", "").split("=", 2);
      terms.put(parts[0].equals("k_0") ? "k" : parts[0], parts.length > 1 ? parts[1] : "");
    }
    terms.remove("no_defs");
    terms.remove("units", "m");
    terms.remove("type", "crs");
    String name = String.valueOf(terms.remove("proj"));
    try {
      boolean said = putEarth(terms, keys) && (known.isGeographic() || put(name, terms, keys));
      // A term that is left over would be lost.
      return said && terms.isEmpty() ? keys : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  private static boolean putEarth(Map<String, String> terms, Map<Integer, Number> keys) {
    keys.put(ANGULAR_UNIT, DEGREE);
    boolean datum = terms.remove("datum", "WGS84");
    if (terms.remove("ellps", "WGS84") || datum) {
      keys.put(GEOGRAPHIC, 4326);
      return true;
    }
    keys.putAll(Map.of(GEOGRAPHIC, USER_DEFINED, DATUM, USER_DEFINED));
    if (terms.remove("ellps", "GRS80")) {
      keys.put(ELLIPSOID, 7019);
      return true;
    }
    String radius = terms.remove(terms.containsKey("R") ? "R" : "a");
    if (radius == null) {
      return false;
    }
    terms.remove("b", radius);
    keys.put(ELLIPSOID, USER_DEFINED);
    keys.put(SEMI_MAJOR, Double.valueOf(radius));
    keys.put(SEMI_MINOR, Double.valueOf(radius));
    return true;
  }

  private static boolean put(String name, Map<String, String> terms, Map<Integer, Number> keys) {
    keys.putAll(Map.of(PROJECTED, USER_DEFINED, PROJECTION, USER_DEFINED, LINEAR_UNIT, METRE));
    if (name.equals("utm")) {
      int zone = Integer.parseInt(String.valueOf(terms.remove("zone")));
      keys.put(PROJECTION, (terms.remove("south") == null ? 16000 : 16100) + zone);
      return true;
    }
    Method method = METHODS.stream().filter(m -> m.name().equals(name)).findFirst().orElse(null);
    if (method == null) {
      return false;
    }
    keys.put(METHOD, method.code());
    for (Parameter parameter : PARAMETERS) {
      int key =
          switch (parameter.name()) {
            case "lat_0" -> method.latitude();
            case "lon_0" -> method.longitude();
            case "x_0" -> method.easting();
            case "y_0" -> method.easting() + 1;
            default -> parameter.keys().get(0);
          };
      String value = terms.remove(parameter.name());
      if (value != null) {
        keys.put(key, Double.valueOf(value));
      }
    }
    return true;
  }
}
