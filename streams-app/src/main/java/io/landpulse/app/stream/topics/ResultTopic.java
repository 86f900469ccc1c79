package io.landpulse.app.stream.topics;

import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.SummaryJson;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * One compacted topic of results, described once. The topic's creation, its sink in the topology,
 * its live events, its readers and the columns of its tables all follow from this description.
 *
 * @param label the name of the topology's sink, and of the API's collection
 * @param recordName what one record is called: the name of its live event and of its JSON Schema
 * @param name the topic's name in a deployment
 * @param stage the processor that writes the records
 * @param key the record's key, which all revisions of one result share
 */
public record ResultTopic<T>(
    String label,
    String recordName,
    Function<Topics, String> name,
    Stage stage,
    Function<T, String> key,
    Function<T, byte[]> encoder,
    Decoder<T> decoder) {

  public static final ResultTopic<Alert> ALERTS =
      new ResultTopic<>(
          "alerts",
          "alert",
          Topics::alerts,
          Stage.DETECTION,
          Alert::id,
          AlertJson::write,
          AlertJson::read);
  public static final ResultTopic<Patch> PATCHES =
      new ResultTopic<>(
          "patches",
          "patch",
          Topics::patches,
          Stage.SUMMARY,
          Patch::id,
          PatchJson::write,
          PatchJson::read);
  public static final ResultTopic<Summary> REGIONS =
      new ResultTopic<>(
          "regions",
          "summary",
          Topics::regions,
          Stage.SUMMARY,
          Summary::id,
          SummaryJson::write,
          SummaryJson::read);

  public static final List<ResultTopic<?>> ALL = List.of(ALERTS, PATCHES, REGIONS);

  /** The two halves of the topology. */
  public enum Stage {
    DETECTION,
    SUMMARY
  }

  /** Reads a record's value. */
  @FunctionalInterface
  public interface Decoder<T> {
    T read(byte[] json) throws InvalidEventException;
  }

  public String nameIn(Topics topics) {
    return name.apply(topics);
  }

  public String keyOf(T result) {
    return key.apply(result);
  }

  public byte[] encode(T result) {
    return encoder.apply(result);
  }

  public T decode(byte[] json) throws InvalidEventException {
    return decoder.read(json);
  }

  /** The text of the records' JSON Schema, which the {@code schemas} module ships. */
  public byte[] jsonSchema() {
    String file = recordName + ".schema.json";
    try (InputStream in = Objects.requireNonNull(Topics.class.getResourceAsStream(file), file)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
