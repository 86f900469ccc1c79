package io.landpulse.readers.raster;

import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.testing.FuzzTarget;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A TIFF's bytes, read from a local file with GDAL off. Only a fault of the file may come out. */
public final class TiffTarget implements FuzzTarget {
  private static final int SIDE = 4;
  private static final int WINDOW = 40;

  private final Path file = Files.createTempFile("fuzz-", ".tif");

  public TiffTarget() throws IOException {
    file.toFile().deleteOnExit();
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String crs : List.of("EPSG:32631", "EPSG:4326", "+proj=sinu +R=6371007.181")) {
      Files.delete(file);
      new GeoTiffWriter(new Grid(crs, 0.5, 0.5, 0, 0), 0, 0, SIDE, SIDE, SampleType.INT16)
          .nodata(-1)
          .description("ndvi")
          .write(file, Images::fill);
      seeds.add(Files.readAllBytes(file));
    }
    byte[] lzw = lzw(SIDE * SIDE * 8);
    seeds.add(strip(1, 1, 4, 1, lzw));
    seeds.add(strip(5, 2, 16, 2, lzw));
    seeds.add(strip(5, 3, 32, 3, lzw));
    seeds.add(strip(32773, 1, 8, 1, new byte[] {-15, 7, 1, 2, 3, -13, 9}));
    return seeds;
  }

  /** Nine-bit codes: clear, a literal and a repeat for every three bytes, and the end. */
  private static byte[] lzw(int length) {
    List<Integer> codes = new ArrayList<>(List.of(256));
    for (int i = 0; i < length; i += 3) {
      codes.add(i);
      codes.add(256 + codes.size());
    }
    codes.add(257);
    byte[] bytes = new byte[9 * codes.size() / 8 + 1];
    for (int bit = 0; bit < 9 * codes.size(); bit++) {
      bytes[bit / 8] |= (byte) (((codes.get(bit / 9) >> (8 - bit % 9)) & 1) << (7 - bit % 8));
    }
    return bytes;
  }

  /** A big-endian TIFF of two bands in one strip. */
  private static byte[] strip(int compression, int predictor, int bits, int format, byte[] data) {
    int[] tags = {
      256,
      SIDE,
      257,
      SIDE,
      258,
      bits,
      259,
      compression,
      273,
      8,
      277,
      2,
      278,
      SIDE,
      279,
      data.length,
      284,
      1,
      317,
      predictor,
      339,
      format
    };
    ByteBuffer out = ByteBuffer.allocate(14 + data.length + 6 * tags.length);
    out.putInt(0x4D4D002A).putInt(8 + data.length).put(data).putShort((short) (tags.length / 2));
    for (int i = 0; i < tags.length; i += 2) {
      out.putShort((short) tags[i]).putShort((short) 4).putInt(1).putInt(tags[i + 1]);
    }
    return out.array();
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    Files.delete(file);
    try (Raster raster = Images.open(Files.write(file, input))) {
      Raster.Info info = raster.info();
      int width = Math.min(WINDOW, info.width());
      int height = Math.min(WINDOW, info.height());
      Images.read(raster, 0, 0, 0, width, height);
      int last = info.bands().size() - 1;
      Images.read(raster, last, info.width() - width, info.height() - height, width, height);
      return true;
    } catch (RasterException refusal) {
      return false;
    }
  }
}
