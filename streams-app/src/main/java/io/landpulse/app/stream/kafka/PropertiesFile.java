package io.landpulse.app.stream.kafka;

import io.landpulse.app.stream.settings.SettingsText;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;

/** Reads a Java properties file one entry at a time, so that a message can name the line. */
final class PropertiesFile {
  // Zs has the no-break spaces that come with text copied from a web page.
  private static final Pattern MARGINS =
      Pattern.compile("^[\\s\\p{Zs}\\uFEFF]+|(?<![\\s\\p{Zs}\\\\])[\\s\\p{Zs}\\x1A]+$");
  private static final Pattern CONTINUED = Pattern.compile("(?<!\\\\)(\\\\\\\\)*+\\\\[ \\t]*$");
  private static final Pattern WINDOWS_PATH =
      Pattern.compile("[\\w.]+\\.location\\s*[=:]\\s*[A-Za-z]:\\\\[^\\\\].*");

  private PropertiesFile() {}

  static List<UserProperty> read(Path file) {
    List<String> lines = SettingsText.read(file).lines().toList();
    List<UserProperty> all = new ArrayList<>();
    int next = 0;
    while (next < lines.size()) {
      String place = file + ":" + (next + 1);
      String line = trim(lines.get(next++));
      if (line.startsWith("#") || line.startsWith("!")) {
        continue;
      }
      StringBuilder entry = new StringBuilder();
      // Unlike Java, this lets unseen spaces follow the backslash that continues a line.
      while (CONTINUED.matcher(line).find()) {
        entry.append(line, 0, line.lastIndexOf('\\'));
        line = next < lines.size() ? trim(lines.get(next++)) : "";
      }
      parse(entry.append(line).toString(), place)
          .forEach(
              (name, value) -> all.add(new UserProperty((String) name, (String) value, place)));
    }
    return all;
  }

  private static String trim(String line) {
    return MARGINS.matcher(line).replaceAll("");
  }

  private static Properties parse(String entry, String place) {
    if (entry.indexOf(0xFFFD) >= 0) {
      throw Failure.badInput(place + ": this line is not UTF-8; save the file as UTF-8");
    }
    // Java would drop the backslashes of C:\certs\ca.pem.
    String text = WINDOWS_PATH.matcher(entry).matches() ? entry.replace("\\", "\\\\") : entry;
    Properties one = new Properties();
    try {
      one.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException e) {
      throw Failure.badInput(
          place + ": \\u needs four hexadecimal digits; write a plain backslash twice");
    }
    return one;
  }
}
