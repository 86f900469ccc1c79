package io.landpulse.spatial.geo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.util.GeometryFixer;

/** Reads the polygons of a GeoJSON file. Points and lines beside them cover nothing. */
final class AreaFile {
  private static final int LARGEST = 16 << 20;
  private static final int REPLACEMENT = 0xFFFD;
  private static final String CONVERT = "ogr2ogr -t_srs EPSG:4326 area.geojson FILE";
  private static final Pattern EPSG = Pattern.compile("(?i)EPSG\\b.*?([0-9]{4,6})$");
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final Path file;
  private final List<Geometry> polygons = new ArrayList<>();
  private final List<AreaFeature> features = new ArrayList<>();
  private int featuresSeen;
  private boolean guessed;
  private @Nullable Crs projected;
  private @Nullable String other;

  private AreaFile(Path file) {
    this.file = file;
  }

  /** Valid polygons in degrees, at least one. */
  static List<Geometry> read(Path file) {
    return new AreaFile(file).read();
  }

  /** The features that have polygons, at least one. */
  static List<AreaFeature> features(Path file) {
    AreaFile reader = new AreaFile(file);
    reader.read();
    if (reader.features.isEmpty()) {
      throw reader.bad("it has bare polygons; each unit needs to be a Feature with a name or id");
    }
    return reader.features;
  }

  private List<Geometry> read() {
    try (JsonParser parser = parser()) {
      // Some tools write one feature a line.
      while (parser.nextToken() != null) {
        collect(JSON.readTree(parser), "");
      }
    } catch (StreamConstraintsException e) {
      throw bad("it is nested too deeply, or a value is too long");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw bad("it is not valid JSON" + place + "; save it as UTF-8, or convert it: " + CONVERT);
    } catch (NoSuchFileException e) {
      throw bad("no such file");
    } catch (IOException e) {
      throw bad("it cannot be read as a GeoJSON file");
    }
    if (polygons.isEmpty()) {
      throw bad("it has no polygon" + (other == null ? "" : ", only " + other) + "; draw one");
    }
    return polygons;
  }

  private JsonParser parser() throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST + 1);
    }
    if (bytes.length > LARGEST) {
      throw bad("it is over 16 MB; reduce it with: ogr2ogr -simplify 0.0001 area.geojson FILE");
    }
    // Jackson detects UTF-16 and UTF-32. GeoJSON sequences put a record separator before each
    // feature.
    if (bytes.length > 3 && (bytes[0] == 0 || bytes[1] == 0 || (bytes[0] & 0xFE) == 0xFE)) {
      return JSON.createParser(bytes);
    }
    String text = new String(bytes, UTF_8);
    long faults = text.chars().filter(c -> c == REPLACEMENT).count();
    guessed = faults > 0;
    if (2 * faults > text.chars().filter(c -> c > 0x7F).count()) {
      // Not UTF-8 with stray bytes. Only names can be wrong if it is another code page than this.
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    text = text.replaceFirst("^(\\uFEFF|\\xEF\\xBB\\xBF)", "");
    return JSON.createParser(text.replace((char) 0x1E, ' '));
  }

  private void collect(JsonNode node, String place) {
    if (node.isNull() || node.isMissingNode()) {
      return;
    }
    if (node.isArray()) {
      for (int i = 0; i < node.size(); i++) {
        collect(node.get(i), place.isEmpty() ? "feature " + (i + 1) + ": " : place);
      }
      return;
    }
    Crs outer = projected;
    if (node.hasNonNull("crs")) {
      projected = crs(node.path("crs"));
    }
    JsonNode coordinates = node.path("coordinates");
    switch (node.path("type").asText().strip().toLowerCase(Locale.ROOT)) {
      case "featurecollection" -> collect(node.path("features"), place);
      case "geometrycollection" -> collect(node.path("geometries"), place);
      case "feature" -> feature(node, place);
      case "polygon" -> polygon(coordinates, place);
      case "multipolygon" -> list(coordinates, place).forEach(rings -> polygon(rings, place));
      case "point", "multipoint" -> other = "points";
      case "linestring", "multilinestring" -> other = "lines";
      default -> throw bad(place + "its \"type\" is not one of GeoJSON's; convert it: " + CONVERT);
    }
    projected = outer;
  }

  private void feature(JsonNode node, String place) {
    int before = polygons.size();
    featuresSeen++;
    collect(node.path("geometry"), place);
    if (polygons.size() > before) {
      List<Geometry> own = List.copyOf(polygons.subList(before, polygons.size()));
      features.add(
          new AreaFeature(
              featuresSeen, node.path("id").asText(""), node.path("properties"), own, guessed));
    }
  }

  /** GeoJSON before RFC 7946 could name a CRS, and QGIS and GDAL still do. */
  private @Nullable Crs crs(JsonNode member) {
    String name = member.isTextual() ? member.asText() : member.at("/properties/name").asText();
    if (member.at("/properties/code").canConvertToInt()) {
      name = "EPSG:" + member.at("/properties/code").asInt();
    }
    if (name.endsWith("CRS84") || name.endsWith(":4326")) {
      return null;
    }
    Matcher code = EPSG.matcher(name);
    Crs crs = name.length() < 100 && code.find() ? Crs.find("EPSG:" + code.group(1)) : null;
    if (crs == null) {
      throw bad("its \"crs\" is not known; convert it with: " + CONVERT);
    }
    return crs;
  }

  private void polygon(JsonNode rings, String place) {
    List<LinearRing> all = new ArrayList<>();
    list(rings, place).forEach(ring -> all.add(ring(ring, place)));
    if (all.isEmpty()) {
      return;
    }
    LinearRing[] holes = all.subList(1, all.size()).toArray(LinearRing[]::new);
    Geometry polygon = Area.SHAPES.createPolygon(all.get(0), holes);
    // Outlines drawn by hand often cross themselves.
    Geometry valid = polygon.isValid() ? polygon : GeometryFixer.fix(polygon);
    if (valid.isEmpty()) {
      other = "outlines that enclose nothing";
    } else {
      polygons.add(valid);
    }
  }

  private LinearRing ring(JsonNode positions, String place) {
    CoordinateList points = new CoordinateList();
    for (JsonNode position : list(positions, place)) {
      points.add(new Coordinate(number(position, 0, place), number(position, 1, place)), false);
    }
    points.closeRing();
    if (points.size() < 4) {
      throw bad(place + "a polygon's ring needs at least three corners");
    }
    Crs crs = projected;
    Coordinate[] ring = points.toCoordinateArray();
    if (crs != null) {
      return Area.SHAPES.createLinearRing(toDegrees(ring, crs, place));
    }
    for (Coordinate point : ring) {
      String fault = Degrees.fault(point.x, point.y).orElse(null);
      if (fault != null) {
        throw bad(place + "the position " + Degrees.text(point.x, point.y) + " " + fault);
      }
    }
    for (int i = 1; i < ring.length; i++) {
      double from = ring[i - 1].x;
      double to = ring[i].x;
      if (Math.abs(to - from) > 270 && Math.min(Math.abs(from), Math.abs(to)) < 180) {
        throw bad(
            place
                + ("an edge from longitude " + Degrees.text(from) + " to " + Degrees.text(to))
                + " could go either way round the globe; split the polygon at 180, or write"
                + " longitudes beyond 180");
      }
    }
    return Area.SHAPES.createLinearRing(ring);
  }

  /** With points added to long edges, which were straight in the CRS and curve in degrees. */
  private Coordinate[] toDegrees(Coordinate[] ring, Crs crs, String place) {
    CoordinateList points = new CoordinateList();
    double longest = Math.max(500, Area.SHAPES.createLineString(ring).getLength() / 200);
    double before = Double.NaN;
    for (int i = 0; i + 1 < ring.length; i++) {
      Coordinate a = ring[i];
      Coordinate b = ring[i + 1];
      int steps = (int) Math.max(1, Math.ceil(a.distance(b) / longest));
      for (int step = 0; step < steps; step++) {
        double[] point =
            crs.toLonLat(a.x + (b.x - a.x) * step / steps, a.y + (b.y - a.y) * step / steps);
        if (point == null) {
          throw bad(place + "the position " + Degrees.text(a.x, a.y) + " lies outside its \"crs\"");
        }
        // Stay on one side of the antimeridian.
        before = point[0] + (Double.isNaN(before) ? 0 : 360 * Math.rint((before - point[0]) / 360));
        points.add(new Coordinate(before, point[1]), true);
      }
    }
    points.add(points.getCoordinate(0).copy(), true);
    return points.toCoordinateArray();
  }

  private JsonNode list(JsonNode node, String place) {
    if (!node.isArray()) {
      throw misshapen(place);
    }
    return node;
  }

  private double number(JsonNode position, int index, String place) {
    JsonNode value = position.path(index);
    double number = value.asDouble(Double.NaN);
    if (!(value.isNumber() || value.isTextual()) || !Double.isFinite(number)) {
      throw misshapen(place);
    }
    return number;
  }

  private Failure misshapen(String place) {
    return bad(place + "a polygon's coordinates must be numbers nested as [[[lon, lat], ...]]");
  }

  private Failure bad(String cause) {
    return Failure.badInput(file + ": " + cause);
  }
}
