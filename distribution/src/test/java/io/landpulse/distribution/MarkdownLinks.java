package io.landpulse.distribution;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Follows the relative links of a folder's Markdown pages. */
final class MarkdownLinks {
  private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");
  private static final Set<String> NOT_SOURCES = Set.of("target", "node_modules", "landpulse-data");

  private MarkdownLinks() {}

  /** Each link that leads out of the folder, or to no file or heading, after its page's name. */
  static List<String> broken(Path root) throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages(root)) {
      String prose = withoutCodeBlocks(page).replaceAll("`[^`\n]*`", "");
      for (String link : LINK.matcher(prose).results().map(found -> found.group(1)).toList()) {
        if (!link.matches("[a-z]+:.*") && !resolves(root, page, link)) {
          broken.add(root.relativize(page) + ": " + link);
        }
      }
    }
    return broken;
  }

  static List<Path> pages(Path folder) throws IOException {
    List<Path> pages = new ArrayList<>();
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.sorted().toList()) {
        String name = entry.getFileName().toString();
        if (name.endsWith(".md")) {
          pages.add(entry);
        } else if (Files.isDirectory(entry)
            && !name.startsWith(".")
            && !NOT_SOURCES.contains(name)) {
          pages.addAll(pages(entry));
        }
      }
    }
    return pages;
  }

  private static boolean resolves(Path root, Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]).normalize();
    if (!file.startsWith(root) || !Files.exists(file)) {
      return false;
    }
    return parts.length == 1
        || HEADING
            .matcher(withoutCodeBlocks(file))
            .results()
            .anyMatch(heading -> anchor(heading.group(1)).equals(parts[1]));
  }

  /** GitHub's rule: lower case, no punctuation, and hyphens for spaces. */
  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-');
  }

  private static String withoutCodeBlocks(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }
}
