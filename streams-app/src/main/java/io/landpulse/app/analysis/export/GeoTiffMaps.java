package io.landpulse.app.analysis.export;

import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Writes a sheet's themes as GeoTIFFs. */
final class GeoTiffMaps {
  private static final Map<Integer, Integer> STATE_COLOURS =
      Map.of(
          MapVariable.COLLECTING, Palette.COLLECTING,
          MapVariable.MONITORING, Palette.QUIET,
          MapVariable.DISTURBED, Palette.DISTURBED,
          MapVariable.EXCLUDED, Palette.EXCLUDED);

  private GeoTiffMaps() {}

  static void write(Path file, MapSheet sheet, MapVariable theme) throws IOException {
    SampleType type =
        switch (theme) {
          case BREAK_DATE, HISTORY_DAYS -> SampleType.INT32;
          case MAGNITUDE, SIGMA -> SampleType.FLOAT32;
          case STATE -> SampleType.UINT8;
          case GFW -> SampleType.UINT16;
        };
    boolean figures = type == SampleType.FLOAT32;
    PixelBox box = sheet.box();
    GeoTiffWriter writer =
        new GeoTiffWriter(sheet.grid(), box.left(), box.top(), sheet.width(), sheet.height(), type)
            .nodata(figures ? Double.NaN : 0)
            .description(theme.description);
    if (theme == MapVariable.STATE) {
      writer = writer.colours(STATE_COLOURS);
    }
    writer.write(
        file,
        (column, row, width, height, into) -> {
          int[] codes = sheet.read(theme, column, row, width, height);
          for (int i = 0; i < codes.length; i++) {
            into[i] = figures ? (double) MapVariable.figure(codes[i]) : (double) codes[i];
          }
        });
  }
}
