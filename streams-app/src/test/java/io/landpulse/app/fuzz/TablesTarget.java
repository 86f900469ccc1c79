package io.landpulse.app.fuzz;

import static io.landpulse.app.fuzz.Forest.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Options;
import io.landpulse.readers.table.Table;
import io.landpulse.readers.table.TableReader;
import io.landpulse.readers.table.TableSettings;
import io.landpulse.readers.testing.FuzzTarget;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * A table's bytes, then one that picks the settings. Each row that is read must be an event that
 * the service takes. The files that a list of scenes names are never opened.
 */
final class TablesTarget implements FuzzTarget {
  private static final Set<String> BANDS = Set.of("ndvi", "red", "nir");
  private static final List<TableSettings> SETTINGS =
      Stream.<Map<String, ?>>of(
              Map.of(),
              Map.of("dateOrder", "dmy", "decimal", "comma", "encoding", "windows-1252"),
              Map.of("dateOrder", "mdy", "scale", 1e12, "nodata", List.of(-9999), "pixel", "p"),
              Map.of(
                  "mask", Map.of("band", "qa", "keep", List.of(0)),
                  "columns", Map.of("time", "Datum", "nir", "B8")))
          .map(input -> TableSettings.read(Options.of(input)))
          .toList();

  @SuppressWarnings("StringConcatToTextBlock") // One table an item reads better here.
  private static final List<String> TABLES =
      List.of(
          "pixel,time,ndvi,lon,lat,revision\nForêt,2000-02-18,0.25,3.5,-2,1\nb,2000-03-05,NA,1,1,0\n",
          "sep=;\r\nid;Datum;B8;red;qa\r\n\"a;\"\"b\";18.02.2000;1.234,5;0,1;0\r\nc;5.3.00;;-9999;1",
          "# note\n\"\"\t\"date\"\t\"NDVI\"\n\"1\"\t2000.131\t1e-2\n\"2\"\t2000.175\t#N/A\n",
          "time ndvi\n1 2000049 0.5\n2 2000065 -.5\n",
          "date|ndvi\n36574|25%\n36590.5|0.3\n",
          "system:index,system:time_start,ndvi,.geo\n2000_02_18_0,950832000000,0.4,"
              + "\"{\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[3.1,2.4]}\"\n",
          "pixel,time,ndvi\na,\"Feb 18, 2000 10:15 PM\",0.2\na,5 March 2000,0.3\n",
          "x,y,time,ndvi\n1,2,02/18/2000 23:00:00+02:00,0.2\n1,2,03/05/2000 01:00Z,0.3\n",
          "year,month,day,ndvi\n2000,2,18,0.2\n",
          "year,doy,ndvi\n2000,49,0.2\n",
          "pixel,X2000.02.18,X2000.03.05\na,0.2,0.3\n",
          "time,ndvi\n20000218,0.2\n20000305T101500,0.3\n",
          "{\"pixel\":\"a\",\"time\":\"2000-02-18\",\"bands\":{\"ndvi\":0.2}}\n"
              + "{\"pixel\":7,\"time\":\"2000-03-05T10:00:00Z\",\"bands\":{\"red\":null}}\n",
          "[{\"time\":950832000,\"ndvi\":NaN,\"more\":[1,{}]},\n{\"time\":952214400,\"ndvi\":\"1\"}]",
          "time,band,file,scene,layer,revision,scale,offset\n2000-02-18,red,a.tif,T1,1,0,1e-4,-0.1\n"
              + "2000-02-18,nir,b/a.tif,T1,2,,,\n");

  private final Path file = Files.createTempFile("fuzz-", ".csv");

  TablesTarget() throws IOException {
    file.toFile().deleteOnExit();
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> files = new ArrayList<>();
    TABLES.forEach(table -> files.add(table.getBytes(UTF_8)));
    Stream.of(UTF_16, UTF_16LE, ISO_8859_1).forEach(set -> files.add(TABLES.get(0).getBytes(set)));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(files.get(0));
    }
    files.add(packed.toByteArray());
    List<byte[]> seeds = new ArrayList<>();
    for (byte[] bytes : files) {
      for (int settings = 0; settings < SETTINGS.size(); settings++) {
        byte[] seed = Arrays.copyOf(bytes, bytes.length + 1);
        seed[bytes.length] = (byte) settings;
        seeds.add(seed);
      }
    }
    return seeds;
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    if (input.length == 0) {
      return false;
    }
    TableSettings settings = SETTINGS.get(Math.floorMod(input[input.length - 1], SETTINGS.size()));
    // A new file, since some file systems flush one that is truncated.
    Files.delete(file);
    Files.write(file, Arrays.copyOf(input, input.length - 1));
    try {
      TableReader.open(
          file,
          "m",
          BANDS,
          settings,
          TablesTarget::read,
          list -> list.rows().forEach(row -> require(row.layer() > 0 && row.revision() >= 0, row)));
      return true;
    } catch (Failure refusal) {
      require(refusal.exitStatus() == 2, refusal);
      require(refusal.getMessage().startsWith(file.toString()), refusal);
      return false;
    }
  }

  private static void read(Table table) {
    try (table) {
      table.read((observation, line) -> check(observation));
    }
  }

  private static void check(Observation observation) {
    try {
      Observation sent = ObservationJson.read(ObservationJson.write(observation));
      require(sent.equals(observation), observation);
    } catch (InvalidEventException e) {
      throw new AssertionError(observation.toString(), e);
    }
  }
}
