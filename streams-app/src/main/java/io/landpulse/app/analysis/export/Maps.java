package io.landpulse.app.analysis.export;

import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Writes a sheet's themes as GeoTIFFs. */
final class Maps {
  private static final Map<Integer, Integer> STATE_COLOURS =
      Map.of(
          Theme.COLLECTING, Palette.COLLECTING,
          Theme.MONITORING, Palette.QUIET,
          Theme.DISTURBED, Palette.DISTURBED,
          Theme.EXCLUDED, Palette.EXCLUDED);

  private Maps() {}

  static void write(Path file, Sheet sheet, Theme theme) throws IOException {
    SampleType type =
        switch (theme) {
          case BREAK_DATE, HISTORY_DAYS -> SampleType.INT32;
          case MAGNITUDE, SIGMA -> SampleType.FLOAT32;
          case STATE -> SampleType.UINT8;
          case GFW -> SampleType.UINT16;
        };
    boolean figures = type == SampleType.FLOAT32;
    Box box = sheet.box();
    GeoTiffWriter writer =
        new GeoTiffWriter(sheet.grid(), box.left(), box.top(), sheet.width(), sheet.height(), type)
            .nodata(figures ? Double.NaN : 0)
            .description(theme.description);
    if (theme == Theme.STATE) {
      writer = writer.colours(STATE_COLOURS);
    }
    writer.write(
        file,
        (column, row, width, height, into) -> {
          int[] codes = sheet.read(theme, column, row, width, height);
          for (int i = 0; i < codes.length; i++) {
            into[i] = figures ? (double) Theme.figure(codes[i]) : (double) codes[i];
          }
        });
  }
}
