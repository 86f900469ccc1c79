package io.landpulse.readers.table;

import static io.landpulse.readers.table.Tables.CLEAN;
import static io.landpulse.readers.table.Tables.gzip;
import static io.landpulse.readers.table.Tables.read;
import static io.landpulse.readers.table.Tables.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  private static final String HEADER = "pixel,time,ndvi\n";
  private static final String ROWS = "Forêt,2000-02-18,0.25\nb,2000-03-05,-0.5\n";
  private static final String CSV = HEADER + ROWS;
  private static final String JSON =
      """
      {"pixel": "Forêt", "time": "2000-02-18", "ndvi": 0.25}
      {"NDVI": "-0.5", "pixel": "b", "time": 952214400000, "tags": ["x", {"y": 1}]}
      """;

  static List<String> spellings() {
    return List.of(
        CSV,
        CSV.strip(),
        CSV.replace("\n", "\r\n") + (char) 0x1A,
        CSV.replace("\n", "\r"),
        CSV.replace("\n", "\r\r\n"),
        CSV.replace(',', '\t'),
        CSV.replace(',', '|'),
        CSV.replace(",", "   "),
        CSV.replace(",", " , "),
        CSV.replace("\n", ",,\n"),
        HEADER + ROWS.replace("\n", ",\n"),
        CSV.replace(',', ';').replace('.', ','),
        "sep=;\n" + CSV.replace(',', ';'),
        "\"sep=^\"\n" + CSV.replace(',', '^'),
        " Pixel ID ,DATE (UTC),NDVI \n" + ROWS,
        "NDVI by pixel and date\n\n" + CSV,
        "\"Survey 2024\nExported:,2024-05-01,\n,,\n" + CSV,
        "NDVI, by site, in time\n" + CSV.replace(',', ';'),
        "# time, ndvi\n# pixel,time,ndvi,evi\n" + CSV + "# end\n",
        "# " + CSV,
        "\n\n" + CSV.replace("\nb", "\n\n,,\n  \nb") + "\n\n",
        CSV.replace("\nb", "\n" + HEADER + "b"),
        ",,,\n,pixel,time,ndvi\n,Forêt,2000-02-18,0.25\n,b,2000-03-05,-0.5\n",
        // pandas, once and after a round trip
        ",pixel,time,ndvi\n0,Forêt,2000-02-18,0.25\n1,b,2000-03-05,-0.5\n",
        ",Unnamed: 0,pixel,time,ndvi\n0,0,Forêt,2000-02-18,0.25\n1,1,b,2000-03-05,-0.5\n",
        ",pixel,ndvi\n2000-02-18 00:00:00+00:00,Forêt,0.25\n2000-03-05 00:00:00+00:00,b,-0.5\n",
        // R's write.csv2 and write.table
        "\"\";\"pixel\";\"time\";\"ndvi\"\n\"1\";\"Forêt\";2000-02-18;0,25\n\"2\";\"b\";2000-03-05;-5e-01\n",
        "\"pixel\" \"time\" \"ndvi\"\n\"1\" \"Forêt\" 2000-02-18 0.25\n\"2\" \"b\" 2000-03-05 -0.5\n",
        "time\tpixel\tndvi\n1\t2000-02-18\tForêt\t0.25\n2\t2000-03-05\tb\t-0.5\n",
        "pixel,ndvi\n2000-02-18,Forêt,0.25\n2000-03-05,b,-0.5\n",
        "site,date,time,ndvi\nForêt,2000-02-18,10:30,0.25\nb,2000-03-05,10:31,-0.5\n",
        "plot,Year,Month,Day,ndvi\nForêt,2000,2,18,0.25\nb,2000,3,5,-0.5\n",
        "id,year,doy,ndvi\nForêt,2000,49,0.25\nb,2000,65,-0.5\n",
        "pixel,time,ndvi,notes\nForêt,2000-02-18,\"0,25\",\"a, \"\"b\"\"\nc\"\n=\"b\",2000-03-05,−.5\n",
        "pixel,time,ndvi,notes\nForêt,2000-02-18,0.25,\"big\" fire\nb,2000-03-05,-0.5,5\" of rain\n",
        JSON,
        "// exported\n\n" + JSON.replace(", ", ",\n"),
        "[" + JSON.replace("}\n{", "},{") + "]",
        """
        {"monitor": "m", "pixel": "Forêt", "time": "2000-02-18", "bands": {"ndvi": 0.25}}
        {"pixel": "b", "time": "2000-03-04T23:30:00-02:00", "bands": {"ndvi": -0.5}}
        """);
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void givesWhatTheCleanFileGives(String text) {
    Tables.Result result = read(text);
    assertThat(result.rows()).isEqualTo(CLEAN);
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsUnicodeWithAndWithoutMarkOrGzip(String name) throws IOException {
    for (String text : List.of(CSV, JSON)) {
      byte[] marked = ((char) 0xFEFF + text).getBytes(name);
      assertThat(read(marked, Map.of("encoding", "windows-1251")).rows()).isEqualTo(CLEAN);
      assertThat(read(gzip(marked), Map.of()).rows()).isEqualTo(CLEAN);
      Map<String, ?> input = name.contains("32") ? Map.of("encoding", name) : Map.of();
      assertThat(read(text.getBytes(name), input).rows()).isEqualTo(CLEAN);
    }
  }

  @Test
  void saysWhenItAssumesACodePageEvenFarDownTheFile() {
    String text = HEADER + "a,2000-01-01,0.1\n".repeat(10_000) + ROWS;
    Tables.Result result = read(text.getBytes(Charset.forName("windows-1252")), Map.of());
    assertThat(result.rows()).endsWith(CLEAN.get(0), CLEAN.get(1));
    assertThat(result.warnings()).contains("windows-1252", "input.encoding");
  }

  @Test
  void strayBytesInANoteChangeNoId() {
    String text = "pixel,time,ndvi,note\nForêt,2000-02-18,0.25,a\0b\nb,2000-03-05,-0.5,x";
    byte[] bytes = text.getBytes(UTF_8);
    bytes[bytes.length - 1] = (byte) 0xE9;
    assertThat(read(bytes, Map.of()).rows()).isEqualTo(CLEAN);
  }

  @Test
  void followsTheEncodingSettingAndRefusesGarbledIds() {
    byte[] bytes = (HEADER + "Лес,2000-01-01,0.1").getBytes(Charset.forName("windows-1251"));
    assertThat(read(bytes, Map.of("encoding", "cp1251")).pixels()).containsExactly("Лес");
    assertThat(refusal(bytes, Map.of("encoding", "utf-8"))).contains("line 2", "input.encoding");
  }

  @ParameterizedTest
  @CsvSource({
    "504b030414000600, save the sheet as CSV",
    "d0cf11e0a1b11ae1, .xls",
    "49492a0008000000, TIFF",
    "5041523115041500, Parquet",
    "89504e470d0a1a0a0000000d49484452, binary file",
    "3c68746d6c3e, web page",
    "'', empty"
  })
  void saysWhatToDoWithOtherFiles(String hex, String advice) {
    assertThat(refusal(HexFormat.of().parseHex(hex), Map.of())).contains(advice);
  }

  @Test
  void refusesGzipThatIsCutShort() throws IOException {
    byte[] packed = gzip(CSV.getBytes(UTF_8));
    assertThat(refusal(Arrays.copyOf(packed, packed.length - 12), Map.of())).contains("cut short");
  }

  @Test
  void countsLinesAsAnEditorDoes() {
    String text =
        "Title\r\n\r\npixel,time,ndvi,note\r\na,2000-01-01,1,\"x\r\ny\"\r\n\r\nb,2000-01-01,1,";
    assertThat(read(text).lines()).containsExactly(4L, 7L);
    assertThat(read("\n" + JSON.replace("\n", "\n\n")).lines()).containsExactly(2L, 4L);
  }

  @Test
  void refusesRowsOfTheWrongShape() {
    assertThat(refusal(CSV + "c,2000-01-01,0,31\n")).contains("line 4: 4 cells", "decimal comma");
    assertThat(refusal(HEADER + "c,2000-01-01,0,31\n")).contains("line 2: 4 cells");
    assertThat(refusal(CSV + "c,2000-01")).contains("line 4", "2 of the header's 3", "cut short");
    assertThat(refusal(CSV + "\"c,2000-01-01,1\n" + ROWS)).contains("line 4", "never closed");
    assertThat(refusal(ROWS)).contains("line 1", "add a header");
    assertThat(refusal(ROWS + CSV)).contains("line 1", "above the header on line 3");
    assertThat(refusal("ndvi\n0.1\n")).contains("no header");
  }

  @Test
  void strayQuotesDoNotHideRows() {
    String text = "time,ndvi,note\n2000-01-01,1,\"a\n2000-01-02,1,b\n2000-01-03,1,c\"\n";
    assertThat(refusal(text)).contains("line 2", "runs on into the next rows");
  }

  @Test
  void refusesBrokenJsonWithItsLine() {
    assertThat(refusal(JSON + "{\"pixel\": \"c\", \"ti")).contains("line 3", "cut short");
    assertThat(refusal(JSON + "{\"pixel\": 1\n" + JSON)).contains("line 3", "not valid JSON");
    assertThat(refusal(JSON + "7\n")).contains("line 3", "must be an object");
    assertThat(refusal(JSON + "{\"ndvi\": 1, \"bands\": {\"ndvi\": 2}}")).contains("twice");
    assertThat(refusal("{\"type\": \"FeatureCollection\", \"features\": []}")).contains("GeoJSON");
  }

  @Test
  void refusesInputPastTheLimits() {
    String huge = "x".repeat(2 * RowCursor.MAX_LENGTH);
    assertThat(refusal(huge)).contains("line 1", "over 1000000 characters");
    assertThat(refusal(HEADER + ROWS.repeat(200) + huge)).contains("line 402", "over 1000000");
    assertThat(refusal("time,ndvi" + ",x".repeat(2000))).contains("limit of 1024");
    assertThat(refusal("{\"a\":" + "[".repeat(100))).contains("nested more than 16");
    assertThat(refusal("{\"a\":\"" + huge + "\"}")).contains("too long");
    String keys =
        IntStream.range(0, 2000).mapToObj("{\"k%s\":1}\n"::formatted).collect(Collectors.joining());
    assertThat(refusal(keys)).contains("line 1025", "different keys");
  }

  @Test
  void damagedFilesAreReadOrRefusedButNeverCrash() {
    Random random = new Random(2);
    List<String> spellings = spellings();
    byte[] noise = "\"\n,;\t{}[]:.-/eT09 #\0".getBytes(UTF_8);
    int refused = 0;
    int trials = 2000;
    for (int trial = 0; trial < trials; trial++) {
      byte[] bytes = spellings.get(random.nextInt(spellings.size())).getBytes(UTF_8);
      for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] = noise[random.nextInt(noise.length)];
      }
      try {
        read(bytes, Map.of());
      } catch (Failure e) {
        assertThat(e.exitStatus()).as(e.getMessage()).isEqualTo(2);
        refused++;
      }
    }
    assertThat(refused).isBetween(1, trials - 1);
  }
}
