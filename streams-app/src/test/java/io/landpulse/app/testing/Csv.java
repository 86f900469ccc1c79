package io.landpulse.app.testing;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads a CSV file's rows by column name. */
public final class Csv {
  private Csv() {}

  public static List<Map<String, String>> rows(Path file) throws IOException {
    return rows(Files.readString(file));
  }

  public static List<Map<String, String>> rows(String text) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (CSVParser parser = format.parse(new StringReader(text))) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }
}
