package io.landpulse.spatial.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.landpulse.schemas.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected figures are from gdaltransform 3.6.2. */
class CrsTest {
  @ParameterizedTest
  @CsvSource({
    "EPSG:32631, 712350, 5493210, 5.9361509, 49.5542097",
    "EPSG:32721, 300010, 8900030, -58.8242077, -9.9458003",
    "EPSG:32760, 830000, 8170000, -179.9086412, -16.5291229",
    "EPSG:32621, 600000, -1100000, -56.0877300, -9.9498020",
    "EPSG:3857, -8766409, 6105178, -78.7499919, 47.9899197",
    "EPSG:3035, 4000000, 3000000, 5.5177962, 50.0241188",
    "EPSG:5070, -2000000, 2500000, -120.9920570, 43.1144936",
    "EPSG:2154, 900000, 6900000, 5.7427390, 49.1684920",
    "EPSG:3413, 500000, -2000000, -30.9637565, 71.1346440",
    "EPSG:3031, 500000, -2000000, 165.9637565, -71.1901237",
    "EPSG:6933, 3000000, -2000000, 31.0925034, -15.8743405",
    "EPSG:3577, 1000000, -3000000, 142.2377569, -27.2949752",
    "EPSG:3395, 3000000, 5000000, 26.9494585, 41.1067450",
    "EPSG:2193, 1700000, 5500000, 174.1826996, -40.6447997",
    "EPSG:2263, 1000000, 200000, -73.9431851, 40.7156165",
    "EPSG:4326, 43.1, 2.4, 43.1000000, 2.4000000",
    "EPSG:4267, 41.925, 0.075, 41.9250000, 0.0750000",
    "+proj=laea +lat_0=45 +lon_0=-100 +R=6370997, 1500000, -900000, -83.3416543, 35.5567522",
    "+proj=sinu +R=6371007.181, 3335851.559, -2223901.039, 31.9253332, -20.0000000"
  })
  void agreesWithGdal(String name, double x, double y, double lon, double lat) {
    Crs crs = Crs.find(name);
    assertThat(crs.toLonLat(x, y)).containsExactly(new double[] {lon, lat}, within(2e-7));
    assertThat(crs.fromLonLat(lon, lat))
        .containsExactly(new double[] {x, y}, within(crs.isGeographic() ? 2e-7 : 0.02));
  }

  /** Each area is that of the pixel's corners in an equal-area projection centred on it. */
  @ParameterizedTest
  @CsvSource({
    "EPSG:4326, 0.001, 43.1005, 2.4005, 1.22986",
    "EPSG:4326, 0.001, 10.0005, 60.0005, 0.621671",
    "EPSG:4326, 0.05, 179.975, -45.025, 2189.65",
    "EPSG:3857, 30, 15, 15, 0.0893975",
    "EPSG:3857, 30, 1500015, 8400015, 0.0225738",
    "EPSG:3413, 100, 500050, -2000050, 1.0068",
    "EPSG:2263, 100, 1000050, 200050, 0.0929039"
  })
  void hectaresAreThoseOnTheGround(String name, double pixel, double x, double y, double hectares) {
    Grid grid = new Grid(name, pixel, pixel, 0, 0);
    assertThat(Crs.find(name).hectares(grid.pixelAt(x, y)))
        .isCloseTo(hectares, withinPercentage(0.01));
  }

  @Test
  void aUtmPixelHasItsNominalArea() {
    Grid grid = new Grid("EPSG:32631", 20, 20, 0, 0);
    assertThat(Crs.find(grid.crs()).hectares(grid.pixelAt(7e5, 5e6))).isEqualTo(0.04);
  }

  @Test
  void longitudesWrapAndPlacesOffTheEarthHaveNone() {
    assertThat(Crs.find("EPSG:4326").toLonLat(190, 10)).containsExactly(-170, 10);
    assertThat(Crs.find("EPSG:4326").toLonLat(10, 95)).isNull();
    assertThat(Crs.find("+proj=sinu +R=6371007.181").toLonLat(19e6, 6e6)).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EPSG:1",
        "+proj=nothing",
        "+proj=sinu +datum=WGS84",
        "+proj=longlat +ellps=clrk66 +nadgrids=grid.gsb",
        "+init=epsg:4326"
      })
  void knowsNoCrsThatItWouldMisplaceOrThatNamesAFile(String name) {
    assertThat(Crs.find(name)).isNull();
  }
}
