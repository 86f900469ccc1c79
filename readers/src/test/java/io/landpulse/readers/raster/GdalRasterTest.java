package io.landpulse.readers.raster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.fetch.UrlSigner;
import io.landpulse.readers.testing.GdalTools;
import io.landpulse.readers.testing.WebServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class GdalRasterTest {
  private static final String JP2 =
      "-of JP2OpenJPEG -co CODEC=JP2 -co REVERSIBLE=YES -co QUALITY=100";

  @TempDir Path folder;
  @TempDir Path temporary;
  @AutoClose private final WebServer server = new WebServer();

  private Raster open(URI location) throws IOException {
    RemoteAccess access = new RemoteAccess(WebServer.QUICK, UrlSigner.NONE);
    return Rasters.open(location, access, System.getenv("PATH"), temporary);
  }

  private URI serve(Path file) throws IOException {
    server.usually(WebServer.file(Files.readAllBytes(file), "one"));
    return server.uri("/scene");
  }

  @ParameterizedTest
  @ValueSource(strings = {JP2 + " -co NBITS=15", "-of HFA", "-ot Int64"})
  void readsAcrossSquaresAndCleansUp(String options) throws IOException {
    Path made = Images.translate(Images.write(folder, 2100, 40), options);
    Path file = Files.move(made, folder.resolve("-an option"));
    try (Raster raster = open(file.toUri())) {
      assertThat(raster.info())
          .extracting("width", "height", "crs", "left", "top", "pixelWidth")
          .containsExactly(2100, 40, "EPSG:32631", 600_000.0, 5_000_000.0, 20.0);
      assertThat(Images.read(raster, 0, 2000, 3, 90, 30))
          .isEqualTo(Images.expected(2000, 3, 90, 30));
    }
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aRemoteTiffKeepsItsScaleAndIsTurnedNorthUp() throws IOException {
    String options = "-co COMPRESS=LZMA -a_scale 0.5 -a_nodata 7 -a_ullr 0 0 40 21000";
    Path file = Images.translate(Images.write(folder, 4, 2100), options);
    try (Raster raster = open(serve(file))) {
      assertThat(raster.info().top()).isEqualTo(21_000);
      assertThat(raster.info().nodata()).isEqualTo(7);
      assertThat(raster.info().bands().get(0).scale()).isEqualTo(0.5);
      assertThat(Images.read(raster, 0, 3, 2047, 1, 2))
          .containsExactly(Images.value(3, 52), Images.value(3, 51));
    }
  }

  @Test
  void saysWhatToInstall() throws IOException {
    Path file = Files.writeString(folder.resolve("B04.jp2"), "\0\0\0\fjP  \r\n");
    assertThatThrownBy(() -> Images.open(file))
        .hasMessageContainingAll("B04.jp2", "JPEG 2000", "gdal-bin", "gdal_translate -of COG");
  }

  @Test
  void aTruncatedJpeg2000IsAnError() throws IOException {
    Path file = Images.translate(Images.write(folder, 300, 300), JP2);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
    for (URI location : new URI[] {file.toUri(), serve(file)}) {
      assertThatThrownBy(
              () -> {
                try (Raster raster = open(location)) {
                  Images.all(raster);
                }
              })
          .hasMessageFindingMatch("GDAL cannot read it|cut short");
    }
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aVrtIsReadFromDiskButNotFromTheWeb() throws IOException {
    Path vrt = Images.translate(Images.write(folder, 30, 20), "-of VRT");
    try (Raster raster = open(vrt.toUri())) {
      assertThat(Images.all(raster)).isEqualTo(Images.expected(0, 0, 30, 20));
    }
    assertThatThrownBy(() -> open(serve(vrt))).hasMessageContaining("only from disk");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-co COMPRESS=LZMA", JP2 + " -co WRITE_METADATA=YES"})
  void aRemoteFileCannotNameAnOverviewElsewhere(String options) throws IOException {
    try (WebServer elsewhere = new WebServer()) {
      Path file = withOverviewName(Images.write(folder, 30, 20), options, elsewhere);
      try (Raster raster = open(serve(file))) {
        assertThat(Images.all(raster)).isEqualTo(Images.expected(0, 0, 30, 20));
        try (var copies = Files.find(temporary, 2, (path, about) -> path.endsWith("download"))) {
          // Even with every driver and the network, GDAL finds nothing to follow in our copy.
          GdalTools.run("gdalinfo", copies.findFirst().orElseThrow());
        }
      }
      assertThat(elsewhere.requests).isEmpty();
      GdalTools.run("gdalinfo", file);
      assertThat(elsewhere.requests).as("GDAL follows the name in the original").isNotEmpty();
    }
  }

  /** GDAL does not copy this item, so it is written under another name and then edited. */
  private Path withOverviewName(Path source, String options, WebServer target) throws IOException {
    String address = target.uri("/o.tif").toString();
    String filler = "X".repeat(120);
    Path file = Images.translate(source, options + " -mo K=" + filler);
    String text = Files.readString(file, ISO_8859_1);
    boolean tiff = text.contains("<Item");
    String old =
        (tiff ? "<Item name=\"K\">" : "<MDI key=\"K\">") + filler + (tiff ? "</Item>" : "</MDI>");
    String item =
        tiff
            ? "<Item name='OVERVIEW_FILE' domain='OVERVIEWS'>%s</Item>"
            : "</Metadata><Metadata domain='OVERVIEWS'><MDI key='OVERVIEW_FILE'>%s</MDI>";
    assertThat(text).contains(old);
    String padded = String.format("%-" + old.length() + "s", item.formatted(address));
    return Files.writeString(file, text.replace(old, padded), ISO_8859_1);
  }
}
