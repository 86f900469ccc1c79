package io.landpulse.readers.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.raster.Raster.SampleType;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class BrokenFilesTest {
  @TempDir Path folder;

  private void read(byte[] bytes) throws IOException {
    try (Raster raster = Images.open(Files.write(folder.resolve("broken.tif"), bytes))) {
      Raster.Info info = raster.info();
      Images.read(raster, 0, 0, 0, Math.min(300, info.width()), Math.min(300, info.height()));
    }
  }

  @Test
  void aFileCutAnywhereSaysSo() throws IOException {
    byte[] whole = Files.readAllBytes(Images.write(folder, 300, 20));
    for (int length = 4; length < whole.length; length += 1 + length / 20) {
      byte[] part = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> read(part)).hasMessageContainingAll("broken.tif", "cut short");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "256, 8, 2000000000, claims a side of over",
    "256, 8, 2000000, fewer tiles than its size needs",
    "257, 8, 0, missing or 0",
    "277, 8, 65535, too large",
    "324, 4, 1000000000, claim over 4 million values",
    "259, 8, 5, cannot be decoded as LZW",
    "259, 8, 50000, cannot be decoded as ZSTD",
    "259, 8, 34887, LERC compression needs GDAL",
    "339, 8, 6, complex numbers"
  })
  void anAbsurdTagIsRefused(int tag, int field, int value, String message) throws IOException {
    byte[] bytes = Files.readAllBytes(Images.write(folder, 300, 20));
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int at = file.getInt(4) + 2;
    while (file.getShort(at) != tag) {
      at += 12;
    }
    file.putInt(at + field, value);
    assertThatThrownBy(() -> read(bytes)).hasMessageContainingAll("broken.tif", message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "LZW", "PACKBITS", "ZSTD -co BIGTIFF=YES"})
  void randomDamageGivesPixelsOrAMessage(String compression) throws IOException {
    Path file = folder.resolve("sound.tif");
    Images.writer(Images.UTM, 40, 20, SampleType.INT16)
        .nodata(-1)
        .description("ndvi")
        .write(file, Images::fill);
    byte[] sound =
        Files.readAllBytes(
            compression.isEmpty() ? file : Images.translate(file, "-co COMPRESS=" + compression));
    Random random = new Random(3);
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
      byte[] bytes = sound.clone();
      for (int n = random.nextInt(4); n >= 0; n--) {
        bytes[random.nextInt(700)] = (byte) (random.nextInt(256) >> random.nextInt(8));
      }
      try {
        read(bytes);
      } catch (RasterException e) {
        assertThat(e).hasMessageContaining("broken.tif");
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 999);
  }

  @Test
  void metadataCannotPullInAFile() throws IOException {
    URI secret = Files.writeString(folder.resolve("secret"), "secret").toUri();
    String xml =
        "<!DOCTYPE a [<!ENTITY e SYSTEM '%s'>]><a><Item sample='0' role='description'>&e;</Item></a>"
            .formatted(secret);
    assertThatThrownBy(() -> GdalTags.bands(xml, 1, "a.tif")).hasMessageContaining("not plain XML");
  }

  @ParameterizedTest
  @CsvSource({
    "'', the file is empty",
    "<!DOCTYPE html><html>, a web page",
    "version https://git-lfs.example/spec/v1, git lfs pull",
    "ncols 4, apt install gdal-bin"
  })
  void namesWhatIsNoTiff(String content, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("a.tif"), content);
    assertThatThrownBy(() -> Images.open(file)).hasMessageContainingAll("a.tif", message);
  }

  @Test
  void namesWhatIsNoFile() {
    assertThatThrownBy(() -> Images.open(folder.resolve("a.tif")))
        .hasMessageEndingWith("no such file");
    assertThatThrownBy(() -> Images.open(folder)).hasMessageEndingWith("not a plain file");
    assertThatThrownBy(() -> Rasters.open(URI.create("s3://bucket/a.jp2"), RemoteAccess.DEFAULT))
        .hasMessageContainingAll("s3://bucket/a.jp2", "https address");
  }
}
