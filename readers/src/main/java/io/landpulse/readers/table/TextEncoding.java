package io.landpulse.readers.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes become text.
 *
 * @param markLength bytes of byte-order mark to skip
 * @param assumed whether the charset is only the likeliest
 */
record TextEncoding(Charset charset, int markLength, boolean assumed) {
  /** What a decoder puts in place of bad bytes. */
  static final char UNDECODED = 0xFFFD;

  private static final int HEAD = 4096;

  /** UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
  private static final List<Map.Entry<String, Charset>> MARKS =
      List.of(
          Map.entry("fffe0000", Charset.forName("UTF-32LE")),
          Map.entry("0000feff", Charset.forName("UTF-32BE")),
          Map.entry("efbbbf", UTF_8),
          Map.entry("fffe", UTF_16LE),
          Map.entry("feff", UTF_16BE));

  private static final String IMAGE = "a TIFF image, not a table; export its pixel values as CSV";
  private static final String PACKED = " archive; unpack it first (only gzip is read as it is)";
  private static final Map<String, String> OTHER_FORMATS =
      Map.ofEntries(
          Map.entry(
              "504b0304",
              "a workbook (.xlsx, .ods) or a zip archive; save the sheet as CSV UTF-8, or unzip it"),
          Map.entry("d0cf11e0", "an Excel workbook (.xls); save the sheet as CSV UTF-8"),
          Map.entry("5041523115", "a Parquet file; export it as CSV, as pandas' to_csv does"),
          Map.entry("580a0000", "an R data file; export it with write.csv"),
          Map.entry("524458330a", "an R data file; export it with write.csv"),
          Map.entry("89484446", "an HDF5 or NetCDF file; export its pixel values as CSV"),
          Map.entry("49492a00", IMAGE),
          Map.entry("49492b00", IMAGE),
          Map.entry("4d4d002a", IMAGE),
          Map.entry("425a6839", "a bzip2" + PACKED),
          Map.entry("fd377a58", "an xz" + PACKED),
          Map.entry("28b52ffd", "a Zstandard" + PACKED));

  /**
   * Finds the encoding from a byte-order mark, else from the setting. Failing both, the whole file
   * is tried as UTF-8.
   */
  static TextEncoding detect(TableSource source, @Nullable Charset setting) throws IOException {
    byte[] head;
    try (TableSource.Pass pass = source.open()) {
      head = pass.bytes().readNBytes(HEAD);
    }
    String hex = HexFormat.of().formatHex(head, 0, Math.min(head.length, 8));
    for (Map.Entry<String, Charset> mark : MARKS) {
      if (hex.startsWith(mark.getKey())) {
        return new TextEncoding(mark.getValue(), mark.getKey().length() / 2, false);
      }
    }
    for (Map.Entry<String, String> format : OTHER_FORMATS.entrySet()) {
      if (hex.startsWith(format.getKey())) {
        throw source.refuse("this is " + format.getValue());
      }
    }
    if (!isText(new String(head, ISO_8859_1))) {
      Charset wide = zeros(head, 1) > zeros(head, 0) ? UTF_16LE : UTF_16BE;
      // In UTF-16, digits and delimiters put a zero in every other byte.
      int lopsided = Math.abs(zeros(head, 0) - zeros(head, 1));
      if (lopsided > head.length / 8 && isText(new String(head, wide))) {
        return new TextEncoding(wide, 0, false);
      }
      if (setting == null || !isText(new String(head, setting))) {
        throw source.refuse("this is a binary file, not a table; save it as CSV or JSON Lines");
      }
    }
    return setting != null ? new TextEncoding(setting, 0, false) : unmarked(source);
  }

  /**
   * Opens the text. Bad bytes become U+FFFD, so they stop the reading only in a cell that is used.
   */
  Reader reader(TableSource.Pass pass) throws IOException {
    pass.bytes().skipNBytes(markLength);
    return new InputStreamReader(pass.bytes(), charset);
  }

  /**
   * Whether control characters are rare. Text may have a stray one, while a tenth of compressed
   * data is made of them.
   */
  private static boolean isText(String head) {
    return head.chars().filter(c -> c < ' ' && (c < '\t' || c > '\r')).count()
        <= 1 + head.length() / 50;
  }

  private static int zeros(byte[] head, int parity) {
    int zeros = 0;
    for (int i = parity; i < head.length; i += 2) {
      zeros += head[i] == 0 ? 1 : 0;
    }
    return zeros;
  }

  /**
   * Chooses between UTF-8 and windows-1252. Text in a code page is seldom valid UTF-8, so a file
   * with any valid sequence is UTF-8 with stray bytes.
   */
  private static TextEncoding unmarked(TableSource source) throws IOException {
    boolean valid = false;
    boolean invalid = false;
    try (TableSource.Pass pass = source.open()) {
      Reader text = new InputStreamReader(pass.bytes(), UTF_8);
      char[] buffer = new char[1 << 14];
      for (int count = text.read(buffer); count >= 0; count = text.read(buffer)) {
        for (int i = 0; i < count; i++) {
          invalid |= buffer[i] == UNDECODED;
          valid |= buffer[i] >= 0x80 && buffer[i] != UNDECODED;
        }
      }
    }
    return new TextEncoding(
        invalid && !valid ? Charset.forName("windows-1252") : UTF_8, 0, invalid);
  }
}
