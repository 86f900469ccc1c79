package io.landpulse.readers.stac;

import static io.landpulse.readers.stac.Items.asset;
import static io.landpulse.readers.stac.Items.file;
import static io.landpulse.readers.stac.Items.item;
import static io.landpulse.readers.stac.Items.json;
import static io.landpulse.readers.stac.Items.scene;
import static io.landpulse.readers.testing.TestSettings.watching;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PresetsTest {
  private static final ReaderSettings NDVI = watching("ndvi");
  private static final String TIME = "datetime: '2023-05-01T10:20:00Z'";
  private static final String DECLARED = "'raster:bands': [{scale: 0.0001, offset: -0.1}]";

  private static ObjectNode earthSearch(String baseline, String more) {
    String properties = "%s, 's2:processing_baseline': '%s'%s".formatted(TIME, baseline, more);
    return item("S2A_31UFS_20230501_0_L2A", properties, DECLARED, "red", "nir", "nir08", "scl");
  }

  @ParameterizedTest
  @CsvSource({
    "02.14, false, 0, false",
    "04.00, false, -0.1, true",
    "05.09, true, 0, false",
    "05.10, , -0.1, false"
  })
  void earthSearchsFlagAndBaselineOutrankTheDeclaredOffset(
      String baseline, String flag, double offset, boolean doubtful) throws IOException {
    String more = flag == null ? "" : ", 'earthsearch:boa_offset_applied': " + flag;
    Scene scene = scene(earthSearch(baseline, more), NDVI);
    assertThat(scene.bands()).containsOnlyKeys("red", "nir");
    assertThat(scene.bands().get("red").offset()).isEqualTo(offset);
    assertThat(scene.bands().get("red").nodata()).containsExactly(0.0);
    assertThat(scene.offsetIsDoubtful()).isEqualTo(doubtful);
  }

  @Test
  void theFlagIsNotAboutTheOriginalJpeg2000() throws IOException {
    ObjectNode item = earthSearch("05.09", ", 'earthsearch:boa_offset_applied': true");
    asset(item, "red").put("href", "B04.jp2");
    assertThat(scene(item, NDVI).bands().get("red").offset()).isEqualTo(-0.1);
  }

  @ParameterizedTest
  @CsvSource({"03.00, 0", "04.00, -0.1", "5.1, -0.1"})
  void planetaryComputersOffsetFollowsTheBaselineAndNotTheDate(String baseline, double offset)
      throws IOException {
    String id = "S2B_MSIL2A_20190612T182919_R027_T24XWR_20230613T123251";
    Scene scene =
        scene(
            item(id, "'s2:processing_baseline': '" + baseline + "'", "", "B04", "B08", "SCL"),
            NDVI);
    assertThat(file(scene.bands().get("nir"))).isEqualTo("B08.tif");
    assertThat(scene.bands().get("nir").scale()).isEqualTo(0.0001);
    assertThat(scene.bands().get("nir").offset()).isEqualTo(offset);
  }

  @Test
  void anOldSceneWithNoBaselineIsNotGuessedAt() {
    ObjectNode item =
        item("S2A_31UFS_L2A", "datetime: '2019-05-01T10:00:00Z'", "", "B04", "B08", "SCL");
    assertThatThrownBy(() -> scene(item, NDVI)).hasMessageContaining("input.offset");
  }

  @Test
  void onePassHasOneDateAndRevisionAtEveryProviderEvenAtMidnight() throws IOException {
    String product = "S2B_MSIL2A_20230430T235619_N0509_R030_T56LLM_20230501T011500";
    ObjectNode cdse =
        item(
            product,
            "datetime: '2023-04-30T23:56:19Z', 'processing:version': '05.09'",
            "'raster:scale': 0.0001, 'raster:offset': -0.1, 'proj:code': 'EPSG:32756'",
            "B04_20m",
            "B04_10m",
            "B08_10m",
            "SCL_20m");
    Scene one = scene(cdse, NDVI);
    Scene other = scene(earthSearch("05.09", ", 's2:product_uri': '" + product + ".SAFE'"), NDVI);
    assertThat(other.time()).isEqualTo(one.time()).isEqualTo("2023-04-30");
    assertThat(other.revision()).isEqualTo(one.revision());
    assertThat(file(one.bands().get("red"))).isEqualTo("B04_10m.tif");
    assertThat(one.bands().get("red").offset()).isEqualTo(-0.1);
    assertThat(one.crs()).isEqualTo("EPSG:32756");
  }

  @Test
  void theBaselineOrdersRevisionsBeforeTheGenerationTime() throws IOException {
    String made = ", 's2:generation_time': '%s-01-01T00:00:00Z'";
    assertThat(
            List.of(
                scene(earthSearch("04.00", made.formatted(2025)), NDVI).revision(),
                scene(earthSearch("05.00", made.formatted(2023)), NDVI).revision(),
                scene(earthSearch("05.00", made.formatted(2024)), NDVI).revision()))
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void landsatsRevisionComesFromTheHrefsWhereTheIdHasNoProcessingDate() throws IOException {
    ObjectNode item = item("LC08_L2SP_092068_20230501_02_T1", TIME, "", "red", "nir08", "qa_pixel");
    asset(item, "red").put("href", "LC08_L2SP_092068_20230501_20230503_02_T1_SR_B4.TIF");
    Scene first = scene(item, NDVI);
    asset(item, "red").put("href", "LC08_L2SP_092068_20230501_20240101_02_T1_SR_B4.TIF");
    assertThat(scene(item, NDVI).revision()).isGreaterThan(first.revision());
    Scene.Asset nir = first.bands().get("nir");
    assertThat(file(nir)).isEqualTo("nir08.tif");
    assertThat(nir).isEqualTo(new Scene.Asset(nir.location(), 0, 0.0000275, -0.2, List.of(0.0)));
    assertThat(first.quality().rejectBits()).isEqualTo(0x3F);
  }

  @Test
  void aModisCompositeIsDatedByItsStartAndGivesItsOwnIndex() throws IOException {
    ObjectNode item =
        item(
            "MYD13A1.A2022017.h12v11.061.2022034232400",
            "datetime: null, start_datetime: '2022-01-17T00:00:00Z'",
            "'raster:bands': [{scale: 10000}]",
            "500m_16_days_NDVI",
            "500m_16_days_red_reflectance",
            "500m_16_days_NIR_reflectance",
            "500m_16_days_pixel_reliability");
    Scene scene = scene(item, watching("ndvi", "stac: {reliability: 0}"));
    assertThat(scene.time()).isEqualTo("2022-01-17");
    assertThat(scene.revision()).isEqualTo(611_643_930_640L);
    assertThat(scene.bands()).containsOnlyKeys("ndvi");
    assertThat(scene.bands().get("ndvi").scale()).isEqualTo(0.0001);
    assertThat(scene.bands().get("ndvi").nodata()).containsExactly(-3000.0);
    assertThat(scene.quality().keep()).containsExactly(0);
  }

  @Test
  void modisReflectanceHasItsOwnFillAndFlags() throws IOException {
    Scene scene =
        scene(
            item(
                "MOD09Q1.A2023121",
                TIME,
                "",
                "sur_refl_b01",
                "sur_refl_b02",
                "sur_refl_state_250m"),
            NDVI);
    assertThat(file(scene.bands().get("red"))).isEqualTo("sur_refl_b01.tif");
    assertThat(scene.bands().get("nir").nodata()).containsExactly(-28_672.0);
    assertThat(scene.quality().rejectBits()).isEqualTo(0x1407);
  }

  @Test
  void otherProductsAreReadByCommonNamesAndNeverFromAPicture() throws IOException {
    ObjectNode item = item("survey", TIME, "", "rgb", "analytic");
    asset(item, "rgb").setAll(json("{roles: ['visual'], 'eo:bands': [{common_name: 'red'}]}"));
    asset(item, "analytic")
        .setAll(
            json(
                "{'eo:bands': [{name: 'b1', common_name: 'nir08'}, {name: 'b2', common_name: 'red'}],"
                    + " 'raster:bands': [{nodata: 'nan'}, {scale: 0.5, offset: 1, nodata: 9}]}"));
    SceneResolver resolver = new SceneResolver(NDVI);
    Scene scene = resolver.scene(new StacItem(item, Items.REMOTE));
    var location = Items.REMOTE.resolve("analytic.tif");
    assertThat(scene.bands())
        .containsEntry("nir", new Scene.Asset(location, 0, null, null, List.of()))
        .containsEntry("red", new Scene.Asset(location, 1, 0.5, 1.0, List.of(9.0)));
    assertThat(resolver.warnings()).singleElement().asString().contains("no cloud mask");
    assertThat(scene(item, watching("x", "stac: {assets: {x: b2}}")).bands().get("x").index())
        .isOne();
    assertThatThrownBy(() -> scene(item, watching("x", "stac: {assets: {x: analytic}}")))
        .hasMessageContaining("several bands");
  }

  @Test
  void settingsOverrideThePresetItsAssetsAndItsClasses() throws IOException {
    Scene scene =
        scene(
            item("mine", TIME, "", "B04", "B08", "B8A", "classes"),
            watching(
                "ndvi",
                "stac: {preset: sentinel-2, scl: [4, 5, 7], assets: {NIR: b8a, quality: classes}}"));
    assertThat(file(scene.bands().get("nir"))).isEqualTo("B8A.tif");
    assertThat(scene.bands().get("nir").offset()).isEqualTo(-0.1);
    assertThat(file(scene.quality().asset())).isEqualTo("classes.tif");
    assertThat(scene.quality().keep()).containsExactly(4, 5, 7);
    assertThatThrownBy(() -> watching("ndvi", "stac: {scl: [12]}")).hasMessageContaining("0 to 11");
    assertThatThrownBy(() -> watching("ndvi", "stac: {tokenUrl: tokens}"))
        .hasMessageContaining("not an http or https URL");
  }

  @Test
  void aSceneThatLacksItsCloudMaskOrABandIsBroken() throws IOException {
    ObjectNode item = earthSearch("05.00", "");
    assertThatThrownBy(() -> scene(item, watching("nbr")))
        .hasMessage(
            "it has no asset for swir2; name one in stac.assets. It has: red, nir, nir08, scl");
    item.withObject("/assets").remove("scl");
    assertThatThrownBy(() -> scene(item, NDVI)).hasMessageContaining("'scl' to mask clouds");
    assertThat(scene(item, watching("ndvi", "stac: {assets: {quality: none}}")).quality()).isNull();
  }

  @Test
  void aBucketIsReachedByItsHttpsAlternateOrElseByItsPublicAddress() throws IOException {
    ObjectNode item = Items.plain("a", "2023-05-01");
    ObjectNode asset = asset(item, "ndvi").put("href", "s3://bucket/a b+c.tif");
    assertThat(scene(item, NDVI).bands().get("ndvi").location())
        .hasToString("https://bucket.s3.amazonaws.com/a%20b%2Bc.tif");
    asset.put("storage:region", "eu-west-1");
    assertThat(scene(item, NDVI).bands().get("ndvi").location())
        .hasHost("bucket.s3.eu-west-1.amazonaws.com");
    asset.put("storage:requester_pays", true);
    assertThatThrownBy(() -> scene(item, NDVI)).hasMessageContaining("requester-pays");
    asset.set(
        "alternate", json("{a: {href: 'file:///a.tif'}, b: {href: 'https://b.invalid/a.tif'}}"));
    assertThat(scene(item, NDVI).bands().get("ndvi").location()).hasHost("b.invalid");
    ReaderSettings own = watching("ndvi", "stac: {s3Endpoint: 'https://s3.invalid/'}");
    assertThat(scene(item, own).bands().get("ndvi").location())
        .hasToString("https://s3.invalid/bucket/a%20b%2Bc.tif");
  }
}
