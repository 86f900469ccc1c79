package io.landpulse.model.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.series.Bands;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Plane;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One event as the log keeps it: as it came, before {@code valid} is applied.
 *
 * <pre>
 * varint revision, then up to the end each band, in order of name:
 * u8 place in Bands.KNOWN (255, then text, for any other), Plane
 * </pre>
 */
public final class LoggedEvent {
  private static final int NAMED = 255;

  final int day;
  final long revision;
  final String[] names;
  private final Plane[] planes;
  private final float[] @Nullable [] cleaned;

  private LoggedEvent(int day, long revision, String[] names, Plane[] planes) {
    this.day = day;
    this.revision = revision;
    this.names = names;
    this.planes = planes;
    cleaned = new float[names.length][];
  }

  public static LoggedEvent of(int day, long revision, Map<String, Plane> bands) {
    String[] names = bands.keySet().toArray(String[]::new);
    Arrays.sort(names);
    Plane[] planes = new Plane[names.length];
    Arrays.setAll(planes, b -> bands.get(names[b]));
    return new LoggedEvent(day, revision, names, planes);
  }

  public int day() {
    return day;
  }

  /** Whether the event had no band at all. */
  public boolean isBlank() {
    return names.length == 0;
  }

  /** A band's valid values, or null if the event did not have the band. */
  float @Nullable [] values(String band, ValidRange validRange) {
    for (int b = 0; b < names.length; b++) {
      if (names[b].equals(band)) {
        return values(b, validRange);
      }
    }
    return null;
  }

  float[] values(int b, ValidRange validRange) {
    float[] values = cleaned[b];
    if (values == null) {
      values = validRange.clean(names[b], planes[b].values());
      cleaned[b] = values;
    }
    return values;
  }

  /**
   * The values that an event lacks or has out of range, in so many bands of those wanted.
   *
   * @param exampleBand the band of the value furthest out of range, if any
   */
  public record Losses(int bands, int missing, int outOfRange, String exampleBand, float example) {}

  public Losses losses(ValidRange validRange, Set<String> wanted) {
    int counted = 0;
    int missing = 0;
    int outOfRange = 0;
    String exampleBand = "";
    float example = 0;
    for (int b = 0; b < names.length; b++) {
      if (!wanted.contains(names[b])) {
        continue;
      }
      counted++;
      float[] raw = planes[b].values();
      float[] valid = values(b, validRange);
      for (int i = 0; i < raw.length; i++) {
        if (Float.isNaN(raw[i])) {
          missing++;
        } else if (Float.isNaN(valid[i])) {
          outOfRange++;
          if (Math.abs(raw[i]) >= Math.abs(example)) {
            example = raw[i];
            exampleBand = names[b];
          }
        }
      }
    }
    return new Losses(counted, missing, outOfRange, exampleBand, example);
  }

  /** The number of bytes that {@link #write} writes. */
  int bytes() {
    int bytes = ByteWriter.varintBytes(revision);
    for (int b = 0; b < names.length; b++) {
      int text = Bands.KNOWN.contains(names[b]) ? -1 : names[b].getBytes(UTF_8).length;
      bytes += 1 + (text < 0 ? 0 : ByteWriter.varintBytes(text) + text) + planes[b].bytes();
    }
    return bytes;
  }

  void write(ByteWriter out) {
    out.varint(revision);
    for (int b = 0; b < names.length; b++) {
      int known = Bands.KNOWN.indexOf(names[b]);
      if (known < 0) {
        out.u8(NAMED).text(names[b]);
      } else {
        out.u8(known);
      }
      planes[b].write(out.room(planes[b].bytes()));
    }
  }

  static LoggedEvent read(ByteReader in, int day, int bytes, int pixels) {
    int end = in.buffer().position() + bytes;
    long revision = in.varint();
    String[] names = {};
    Plane[] planes = {};
    for (int b = 0; in.buffer().position() < end; b++) {
      Objects.checkIndex(b, Limits.BANDS);
      names = Arrays.copyOf(names, b + 1);
      planes = Arrays.copyOf(planes, b + 1);
      int known = in.u8();
      names[b] = known == NAMED ? in.text() : Bands.KNOWN.get(known);
      planes[b] = Plane.read(in.buffer(), pixels);
    }
    return new LoggedEvent(day, revision, names, planes);
  }
}
