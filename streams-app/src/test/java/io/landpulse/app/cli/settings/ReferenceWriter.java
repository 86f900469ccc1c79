package io.landpulse.app.cli.settings;

import static java.util.stream.Collectors.joining;

import io.landpulse.app.cli.settings.Catalogue.Entry;
import io.landpulse.app.testing.Generated;
import io.landpulse.model.settings.Option;
import java.util.List;

/** Writes the reference tables of docs/reference/settings.md. */
final class ReferenceWriter {
  private ReferenceWriter() {}

  static String write() {
    StringBuilder text = new StringBuilder();
    table(text, "Under `monitors.NAME`", Catalogue.monitor());
    Catalogue.methods()
        .forEach(
            (method, entries) ->
                table(text, "Under `detectors.NAME`, with `method: " + method + "`", entries));
    for (Entry entry : Catalogue.root()) {
      if (entry.key().equals("webhooks")) {
        table(text, "Under `webhooks.NAME`", Catalogue.webhook());
      } else if (!entry.key().equals("monitors")) {
        boolean section = !entry.children().isEmpty();
        table(
            text,
            (section ? "Under `" : "`") + entry.key() + "`",
            section ? entry.children() : List.of(entry));
      }
    }
    return text.toString();
  }

  private static void table(StringBuilder text, String title, List<Entry> entries) {
    text.append("\n## ").append(title).append("\n\n");
    text.append("| Key | Values | Default | Meaning |\n|---|---|---|---|\n");
    rows(text, "", entries);
  }

  private static void rows(StringBuilder text, String prefix, List<Entry> entries) {
    for (Entry entry : entries) {
      Option option = entry.option();
      Object fallback = option.fallback();
      boolean none = fallback == null || fallback.equals(List.of()) || fallback.equals("");
      text.append(
          "| `%s` | %s | %s | %s |\n"
              .formatted(
                  prefix + entry.key(),
                  values(option),
                  none ? "" : "`" + yaml(fallback) + "`",
                  Generated.escaped(option.help())));
      rows(text, prefix + entry.key() + ".", entry.children());
    }
  }

  private static String values(Option option) {
    return switch (option.type()) {
      case FLAG -> "`true`, `false`";
      case INTEGER -> "whole number, " + range(option);
      case NUMBER -> range(option);
      case TEXT -> "text";
      case DATE -> "date";
      case CHOICE -> option.choices().stream().map(c -> "`" + c + "`").collect(joining(", "));
      case TEXTS -> "list of texts";
      case NUMBERS -> "list of numbers";
      case SECTION -> "section";
      case SECTIONS -> "sections by name";
      case TEXT_MAP -> "texts by name";
    };
  }

  private static String range(Option option) {
    return yaml(option.min()) + " to " + yaml(option.max());
  }

  private static String yaml(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(ReferenceWriter::yaml).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Number number) {
      String plain = Catalogue.plain(number).toPlainString();
      String brief = Catalogue.plain(number).stripTrailingZeros().toString();
      return plain.length() > 8 && brief.length() < 8 ? brief.replaceAll("E\\+?", "e") : plain;
    }
    return value.toString();
  }
}
