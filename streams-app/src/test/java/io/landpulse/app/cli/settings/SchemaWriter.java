package io.landpulse.app.cli.settings;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.app.cli.settings.Catalogue.Entry;
import io.landpulse.model.settings.Option;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the settings' JSON Schema, in draft 7, which editors support best. */
final class SchemaWriter {
  // YAML gives a key with nothing under it the value null, and the readers take that as empty.
  private static final List<String> SECTION = List.of("object", "null");
  private static final List<String> TEXT = List.of("string", "number");

  private SchemaWriter() {}

  static String write() throws JsonProcessingException {
    Map<String, Object> schema =
        map(
            "$schema", "http://json-schema.org/draft-07/schema#",
            "title", "landpulse settings",
            "$comment",
                "Generated from the readers' declarations; see docs/reference/settings.md.");
    schema.putAll(section(Catalogue.root()));
    schema.put("type", "object");
    schema.put("required", List.of("monitors"));
    schema.put("definitions", map("monitor", section(Catalogue.monitor()), "detector", detector()));
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter(
                Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
            .withObjectIndenter(new DefaultIndenter("  ", "\n"));
    return new ObjectMapper()
            .writer(printer)
            .with(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN)
            .writeValueAsString(schema)
        + "\n";
  }

  private static Map<String, Object> detector() {
    List<Object> cases = new ArrayList<>();
    Catalogue.methods()
        .forEach(
            (method, entries) -> {
              Map<String, Object> named = map("method", map("const", method));
              Map<String, Object> properties = new LinkedHashMap<>(named);
              properties.putAll(properties(entries));
              cases.add(
                  map(
                      "if",
                      map("properties", named, "required", List.of("method")),
                      "then",
                      map("properties", properties, "additionalProperties", false)));
            });
    Map<String, Object> method =
        map("description", "The method of detection.", "enum", Catalogue.methods().keySet());
    return map(
        "type",
        "object",
        "required",
        List.of("method"),
        "properties",
        map("method", method),
        "allOf",
        cases);
  }

  private static Map<String, Object> section(List<Entry> entries) {
    return map("type", SECTION, "properties", properties(entries), "additionalProperties", false);
  }

  private static Map<String, Object> properties(List<Entry> entries) {
    Map<String, Object> properties = map();
    for (Entry entry : entries) {
      Map<String, Object> property = map("description", entry.option().help());
      property.putAll(shape(entry));
      Object fallback = entry.option().fallback();
      if (fallback != null) {
        property.put("default", fallback instanceof Number n ? Catalogue.plain(n) : fallback);
      }
      properties.put(entry.key(), property);
    }
    return properties;
  }

  private static Map<String, Object> shape(Entry entry) {
    Option option = entry.option();
    return switch (option.type()) {
      case FLAG -> map("type", "boolean");
      case INTEGER -> ranged("integer", option);
      case NUMBER -> ranged("number", option);
      case TEXT -> map("type", TEXT);
      case DATE -> map("type", "string", "pattern", "^\\d{4}-\\d{2}-\\d{2}$");
      case CHOICE -> map("enum", option.choices());
      case TEXTS -> map("type", List.of("array", "string", "number"), "items", map("type", TEXT));
      case NUMBERS -> map("type", List.of("array", "number"), "items", map("type", "number"));
      case SECTION -> section(entry.children());
      case TEXT_MAP -> map("type", SECTION, "additionalProperties", map("type", TEXT));
      case SECTIONS -> sections(option.key());
    };
  }

  private static Map<String, Object> sections(String key) {
    return switch (key) {
      case "monitors" ->
          map("type", "object", "minProperties", 1, "additionalProperties", ref("monitor"));
      case "webhooks" -> map("type", SECTION, "additionalProperties", section(Catalogue.webhook()));
      case "detectors" -> map("type", SECTION, "additionalProperties", ref("detector"));
      default -> throw new IllegalStateException("Catalogue must list what goes under " + key);
    };
  }

  private static Map<String, Object> ref(String name) {
    return map("$ref", "#/definitions/" + name);
  }

  private static Map<String, Object> ranged(String type, Option option) {
    return map(
        "type",
        type,
        "minimum",
        Catalogue.plain(option.min()),
        "maximum",
        Catalogue.plain(option.max()));
  }

  private static Map<String, Object> map(Object... pairs) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      map.put((String) pairs[i], pairs[i + 1]);
    }
    return map;
  }
}
