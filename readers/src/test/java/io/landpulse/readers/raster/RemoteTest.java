package io.landpulse.readers.raster;

import static io.landpulse.readers.testing.WebServer.answer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.fetch.UrlSigner;
import io.landpulse.readers.testing.WebServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemoteTest {
  @TempDir Path folder;
  @TempDir Path temporary;
  @AutoClose private final WebServer server = new WebServer();
  private byte[] file;

  @BeforeEach
  void serve() throws IOException {
    file = Files.readAllBytes(Images.write(folder, 1024, 1024));
    server.usually(WebServer.file(file, "one"));
  }

  private Raster open() throws IOException {
    RemoteAccess access = new RemoteAccess(WebServer.QUICK, UrlSigner.NONE);
    return Rasters.open(server.uri("/a.tif?sig=secret"), access, "", temporary);
  }

  @Test
  void aSmallWindowFetchesTheHeaderAndItsTile() throws IOException {
    try (Raster raster = open()) {
      assertThat(Images.read(raster, 0, 600, 600, 64, 64))
          .isEqualTo(Images.expected(600, 600, 64, 64));
      Images.read(raster, 0, 664, 600, 64, 64);
    }
    assertThat(server.requests).hasSize(2);
    String length = server.requests.get(1).getResponseHeaders().getFirst("Content-Length");
    assertThat(Integer.parseInt(length)).isLessThan(file.length / 8);
  }

  @Test
  void neighbouringTilesComeInOneRequest() throws IOException {
    try (Raster raster = open()) {
      assertThat(Images.all(raster)).isEqualTo(Images.expected(0, 0, 1024, 1024));
    }
    assertThat(server.requests).hasSize(2);
  }

  @Test
  void aReaderThatGoesStraightOnIsReadAheadFor() throws IOException {
    try (Raster raster = open()) {
      for (int tile = 0; tile < 16; tile++) {
        Images.read(raster, 0, tile % 4 * 256, tile / 4 * 256, 256, 256);
      }
    }
    assertThat(server.requests).hasSizeLessThan(9);
  }

  @Test
  void outlastsACutConnectionAndABusyServer() throws IOException {
    try (Raster raster = open()) {
      server.next(WebServer.cut(206), answer(429, new byte[0]));
      assertThat(Images.all(raster)).isEqualTo(Images.expected(0, 0, 1024, 1024));
    }
  }

  @Test
  void anOutageIsNotTakenForDamageAndLeavesTheRasterUsable() throws IOException {
    try (Raster raster = open()) {
      server.next(WebServer.cut(206), WebServer.cut(206), WebServer.cut(206));
      assertThatThrownBy(() -> Images.all(raster))
          .hasMessage(server.uri("/a.tif") + ": the connection was cut (tried 3 times)");
      assertThat(Images.all(raster)).isEqualTo(Images.expected(0, 0, 1024, 1024));
    }
  }

  @Test
  void aServerThatIgnoresRangesIsDownloadedFromOnce() throws IOException {
    server.usually(answer(200, file));
    try (Raster raster = open()) {
      assertThat(Images.all(raster)).isEqualTo(Images.expected(0, 0, 1024, 1024));
      assertThat(temporary).isNotEmptyDirectory();
    }
    assertThat(server.requests).hasSize(2);
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void twoVersionsOfAFileAreNeverMixed() throws IOException {
    try (Raster raster = open()) {
      server.usually(WebServer.file(file, "two"));
      assertThatThrownBy(() -> Images.all(raster))
          .hasMessageContaining("changed while it was read")
          .hasMessageNotContaining("secret");
    }
  }

  @Test
  void aSignerCanGiveAnS3AddressAnEndpoint() throws IOException {
    RemoteAccess access = new RemoteAccess(WebServer.QUICK, uri -> server.uri(uri.getPath()));
    try (Raster raster = Rasters.open(URI.create("s3://bucket/a.tif"), access)) {
      assertThat(raster.info().width()).isEqualTo(1024);
    }
  }
}
