package io.landpulse.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An {@link Alert} as JSON, as {@code alert.schema.json} describes it. */
public final class AlertJson {
  private record Named(Grid grid, String text) {}

  // Alerts come in long runs of one grid, whose text costs more than any other field.
  private static volatile @Nullable Named lastGrid;

  private AlertJson() {}

  /** UTF-8 JSON on one line. What has no value is left out, so there is no null and no NaN. */
  public static byte[] write(Alert alert) {
    return Json.write(
        json -> {
          json.writeNumberField("schema", Alert.SCHEMA);
          json.writeStringField("id", alert.id());
          json.writeNumberField("revision", alert.revision());
          json.writeStringField("monitor", alert.monitor());
          json.writeStringField("detector", alert.detector());
          json.writeStringField("method", alert.method());
          json.writeStringField("pixel", alert.pixel());
          json.writeStringField("status", alert.status().label());
          json.writeStringField("time", alert.time().toString());
          json.writeStringField("firstSeen", alert.firstSeen().toString());
          if (alert.confirmed() != null) {
            json.writeStringField("confirmed", alert.confirmed().toString());
          }
          if (alert.kind() != null) {
            json.writeStringField("kind", alert.kind().label());
          }
          json.writeStringField("direction", alert.direction().label());
          Json.writeNumber(json, "magnitude", alert.magnitude());
          Json.writeNumber(json, "change", alert.change());
          Json.writeNumber(json, "statistic", alert.statistic());
          Json.writeNumber(json, "threshold", alert.threshold());
          Json.writeNumber(json, "confidence", alert.confidence());
          if (alert.bands() != null) {
            json.writeStringField("bands", alert.bands());
          }
          if (alert.sources() != null) {
            json.writeStringField("sources", alert.sources());
          }
          Json.writeNumber(json, "lon", alert.lon());
          Json.writeNumber(json, "lat", alert.lat());
          if (alert.onGrid() != null) {
            json.writeStringField("grid", text(alert.onGrid().grid()));
            json.writeNumberField("column", alert.onGrid().column());
            json.writeNumberField("row", alert.onGrid().row());
          }
        });
  }

  /** The same as text, without a line end. */
  public static String line(Alert alert) {
    return new String(write(alert), UTF_8);
  }

  /** Reads a record's value. Unknown fields are ignored, and an absent figure is NaN. */
  public static Alert read(byte @Nullable [] bytes) throws InvalidEventException {
    Fields fields = Json.read(bytes, Fields::new);
    fields.requireSchema(Alert.SCHEMA);
    Grid grid = fields.optional("grid", AlertJson::grid);
    return new Alert(
        fields.text("id"),
        fields.required("revision", Integer::valueOf),
        fields.text("monitor"),
        fields.text("detector"),
        fields.text("method"),
        fields.text("pixel"),
        fields.required("status", text -> Alert.Status.valueOf(text.toUpperCase(Locale.ROOT))),
        fields.required("time", Fields::date),
        fields.required("firstSeen", Fields::date),
        fields.optional("confirmed", Fields::date),
        fields.required(
            "direction", text -> Alert.Direction.valueOf(text.toUpperCase(Locale.ROOT))),
        fields.figure("magnitude"),
        fields.figure("statistic"),
        fields.figure("threshold"),
        fields.optional("lon", Fields::number),
        fields.optional("lat", Fields::number),
        grid == null
            ? null
            : new GridPixel(
                grid,
                fields.required("column", Integer::valueOf),
                fields.required("row", Integer::valueOf)),
        fields.optional("bands", text -> text),
        fields.optional("confidence", Fields::number),
        kind(fields.optional("kind", text -> text)),
        fields.optional("change", Fields::number),
        fields.optional("sources", text -> text));
  }

  /** A kind that a later release has added reads as none. */
  static Alert.@Nullable Kind kind(@Nullable String label) {
    return Stream.of(Alert.Kind.values())
        .filter(kind -> kind.label().equals(label))
        .findFirst()
        .orElse(null);
  }

  private static String text(Grid grid) {
    Named last = lastGrid;
    return (last != null && last.grid().equals(grid) ? last : remember(grid)).text();
  }

  private static Grid grid(String text) {
    Named last = lastGrid;
    return (last != null && last.text().equals(text) ? last : remember(Grid.parse(text))).grid();
  }

  private static Named remember(Grid grid) {
    Named named = new Named(grid, grid.toString());
    lastGrid = named;
    return named;
  }
}
