package io.landpulse.spatial.geo;

import com.github.benmanes.caffeine.cache.Cache;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.SinusoidalProjection;

/** A coordinate reference system, as a {@link Grid} names it. Several threads may use one. */
public final class Crs {
  private static final CRSFactory FACTORY = new CRSFactory();
  private static final CoordinateReferenceSystem WGS84 =
      FACTORY.createFromParameters("WGS84", "+proj=longlat +datum=WGS84");

  // Events name the CRS, so the cache needs a bound.
  private static final Cache<String, Optional<Crs>> KNOWN = Caches.bounded(1000);
  private static final double SEMI_MAJOR = 6_378_137;
  private static final double ECCENTRICITY_SQUARED = 0.00669437999014;

  private final CoordinateTransform toDegrees;
  private final CoordinateTransform fromDegrees;
  private final boolean geographic;
  private final boolean trueToArea;
  private final double metresPerUnit;
  private final double west;
  private final double east;

  private Crs(CoordinateReferenceSystem system) {
    CoordinateTransformFactory transforms = new CoordinateTransformFactory();
    toDegrees = transforms.createTransform(system, WGS84);
    fromDegrees = transforms.createTransform(WGS84, system);
    geographic = system.isGeographic();
    String parameters = system.getParameterString() + " ";
    // UTM is within 0.2%, and users expect a 20 m pixel to be 0.04 ha.
    trueToArea = parameters.matches(".*\\+proj=(utm|tmerc|etmerc|sinu|laea|aea|cea) .*");
    metresPerUnit = 1 / system.getProjection().getFromMetres();
    // Far from its meridian, a transverse Mercator folds the Earth over itself.
    boolean transverse = parameters.matches(".*\\+proj=(utm|tmerc|etmerc) .*");
    double meridian = system.getProjection().getProjectionLongitudeDegrees();
    west = transverse ? meridian - 45 : -180;
    east = transverse ? meridian + 45 : 180;
  }

  /** {@code EPSG:32631} or a PROJ string; null if it is not known. */
  public static @Nullable Crs find(String name) {

    return KNOWN.get(name, Crs::create).orElse(null);
  }

  private static Optional<Crs> create(String name) {
    // These parameters name files, which a CRS from a scene or an event must not make us open.
    if (name.contains("nadgrids") || name.contains("init=")) {
      return Optional.empty();
    }
    try {
      // Proj4J takes +R for the equator's radius alone, and keeps the flattening of WGS 84.
      String parameters = name.replaceFirst("\\+R=(\\S+)", "+a=$1 +b=$1");
      CoordinateReferenceSystem system =
          name.startsWith("EPSG:")
              ? FACTORY.createFromName(name)
              : FACTORY.createFromParameters("", parameters);
      // Proj4J's sinusoidal knows only spheres. On an ellipsoid it is kilometres off.
      boolean misplaced =
          system.getProjection() instanceof SinusoidalProjection
              && system.getProjection().getEllipsoid().getEccentricitySquared() != 0;
      return misplaced ? Optional.empty() : Optional.of(new Crs(system));
    } catch (RuntimeException e) {
      // Proj4J reports bad parameters through several unrelated exceptions.
      return Optional.empty();
    }
  }

  /** The engine's geolocator: a pixel's centre, or null where the CRS cannot place it. */
  public static double @Nullable [] locate(GridPixel pixel) {
    Crs crs = find(pixel.grid().crs());
    return crs == null ? null : crs.toLonLat(pixel.x(), pixel.y());
  }

  /** Whether x and y are longitude and latitude. */
  public boolean isGeographic() {
    return geographic;
  }

  /** With {@link #east()}, the longitudes that it can place. They may lie beyond 180. */
  double west() {
    return west;
  }

  double east() {
    return east;
  }

  /** Longitude and latitude to seven decimals, about a centimetre; null off the Earth. */
  public double @Nullable [] toLonLat(double x, double y) {
    double[] point = degrees(x, y);
    return point == null
        ? null
        : new double[] {Math.rint(point[0] * 1e7) / 1e7, Math.rint(point[1] * 1e7) / 1e7};
  }

  private double @Nullable [] degrees(double x, double y) {
    // Proj4J clamps a longitude beyond 180, so it would put all such places on the antimeridian.
    double[] point = transform(toDegrees, geographic ? Math.IEEEremainder(x, 360) : x, y);
    if (point == null || Math.abs(point[1]) > 90) {
      return null;
    }
    if (!geographic && Math.abs(point[0]) > 180 - 1e-9) {
      double[] back = fromLonLat(point[0], point[1]);
      return back != null && Math.hypot(back[0] - x, back[1] - y) < 1 ? point : null;
    }
    return point;
  }

  /** The x and y of a place; null where the projection has none. */
  public double @Nullable [] fromLonLat(double lon, double lat) {
    return transform(fromDegrees, lon, lat);
  }

  /** The ground that one pixel covers. */
  public double hectares(GridPixel pixel) {
    Grid grid = pixel.grid();
    double width = grid.pixelWidth();
    double height = grid.pixelHeight();
    double[] centre = trueToArea ? null : degrees(pixel.x(), pixel.y());
    double[] east = centre == null ? null : degrees(pixel.x() + width / 2, pixel.y());
    double[] north = east == null ? null : degrees(pixel.x(), pixel.y() + height / 2);
    if (centre == null || east == null || north == null) {
      return geographic ? 0 : width * height * metresPerUnit * metresPerUnit / 1e4;
    }
    double squareDegrees =
        4
            * Math.abs(
                Math.IEEEremainder(east[0] - centre[0], 360) * (north[1] - centre[1])
                    - Math.IEEEremainder(north[0] - centre[0], 360) * (east[1] - centre[1]));
    double latitude = Math.toRadians(centre[1]);
    double w = 1 - ECCENTRICITY_SQUARED * Math.pow(Math.sin(latitude), 2);
    double perSquareRadian =
        SEMI_MAJOR * SEMI_MAJOR * (1 - ECCENTRICITY_SQUARED) * Math.cos(latitude) / (w * w);
    return squareDegrees * Math.pow(Math.PI / 180, 2) * perSquareRadian / 1e4;
  }

  // Proj4J's projections are not all safe to share between threads.
  private synchronized double @Nullable [] transform(CoordinateTransform how, double x, double y) {
    try {
      ProjCoordinate out = how.transform(new ProjCoordinate(x, y), new ProjCoordinate());
      return Double.isFinite(out.x) && Double.isFinite(out.y) ? new double[] {out.x, out.y} : null;
    } catch (Proj4jException | IllegalStateException e) {
      return null;
    }
  }
}
