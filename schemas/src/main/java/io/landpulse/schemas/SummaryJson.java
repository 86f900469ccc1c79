package io.landpulse.schemas;

import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A {@link Summary} as JSON, as {@code summary.schema.json} describes it. */
public final class SummaryJson {
  private SummaryJson() {}

  /** UTF-8 JSON on one line. What has no value is left out. */
  public static byte[] write(Summary summary) {
    return Json.write(
        json -> {
          json.writeNumberField("schema", Summary.SCHEMA);
          json.writeStringField("id", summary.id());
          json.writeNumberField("revision", summary.revision());
          json.writeStringField("monitor", summary.monitor());
          json.writeStringField("detector", summary.detector());
          json.writeStringField("region", summary.region());
          json.writeStringField("name", summary.name());
          json.writeStringField("start", summary.start().toString());
          json.writeStringField("end", summary.end().toString());
          json.writeStringField("level", summary.level().label());
          json.writeNumberField("monitoredPixels", summary.monitoredPixels());
          Json.writeNumber(json, "monitoredHectares", summary.monitoredHectares());
          Json.writeNumber(json, "observedShare", summary.observedShare());
          json.writeNumberField("alertPixels", summary.alertPixels());
          Json.writeNumber(json, "alertHectares", summary.alertHectares());
          Json.writeNumber(json, "alertShare", summary.alertShare());
          Json.writeNumber(json, "magnitude", summary.magnitude());
        });
  }

  /** Reads a record's value. Unknown fields are ignored. */
  public static Summary read(byte @Nullable [] bytes) throws InvalidEventException {
    Fields fields = Json.read(bytes, Fields::new);
    fields.requireSchema(Summary.SCHEMA);
    return new Summary(
        fields.text("id"),
        fields.required("revision", Integer::valueOf),
        fields.text("monitor"),
        fields.text("detector"),
        fields.text("region"),
        fields.text("name"),
        fields.required("start", LocalDate::parse),
        fields.required("end", LocalDate::parse),
        fields.required(
            "level",
            text -> Summary.Level.valueOf(text.toUpperCase(Locale.ROOT).replace('-', '_'))),
        fields.required("monitoredPixels", Long::valueOf),
        fields.optional("monitoredHectares", Double::valueOf),
        fields.required("observedShare", Double::valueOf),
        fields.required("alertPixels", Long::valueOf),
        fields.optional("alertHectares", Double::valueOf),
        fields.required("alertShare", Double::valueOf),
        fields.optional("magnitude", Double::valueOf));
  }
}
