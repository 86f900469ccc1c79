package io.landpulse.readers.raster;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.util.Set;
import javax.imageio.IIOException;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;

/** The tags of a TIFF's first image. */
final class TiffTags {
  static final int PIXEL_SCALE = 33550;
  static final int TIE_POINTS = 33922;
  static final int TRANSFORMATION = 34264;
  static final int GEO_KEYS = 34735;
  static final int GEO_DOUBLES = 34736;
  static final int GDAL_METADATA = 42112;
  static final int GDAL_NODATA = 42113;

  private final ByteSource bytes;
  private final Directory directory;
  private final ByteOrder order;

  TiffTags(ByteSource bytes) throws IOException {
    this.bytes = bytes;
    try (ImageInputStream in = FirstImageView.of(bytes, Set.of())) {
      directory = new TIFFReader().read(in);
      order = in.getByteOrder();
    } catch (IIOException | EOFException | RuntimeException e) {
      throw RasterException.damaged(bytes.name(), "its TIFF header cannot be read");
    }
    for (Entry entry : directory) {
      // This is how the library marks a value that lies beyond the end.
      if (entry.getValue() instanceof EOFException) {
        throw RasterException.cutShort(bytes);
      }
    }
  }

  ByteOrder order() {
    return order;
  }

  boolean has(int tag) {
    return directory.getEntryById(tag) != null;
  }

  /** A tag's numbers, or none if it is absent. A double holds any offset in a real file exactly. */
  double[] numbers(int tag) throws RasterException {
    Entry entry = directory.getEntryById(tag);
    if (entry == null) {
      return new double[0];
    }
    Object value = entry.getValue();
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (!value.getClass().isArray() || !value.getClass().getComponentType().isPrimitive()) {
      throw RasterException.damaged(bytes.name(), "TIFF tag " + tag + " holds no numbers");
    }
    double[] numbers = new double[Array.getLength(value)];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = Array.getDouble(value, i);
    }
    return numbers;
  }

  /** A tag's first number, capped at {@link Integer#MAX_VALUE}. */
  int number(int tag, int otherwise) throws RasterException {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? otherwise : (int) numbers[0];
  }

  @Nullable String text(int tag) {
    Entry entry = directory.getEntryById(tag);
    return entry != null && entry.getValue() instanceof String text ? text : null;
  }
}
