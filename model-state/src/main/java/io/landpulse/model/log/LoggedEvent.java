package io.landpulse.model.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Plane;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One event as the log keeps it: as it came, before {@code valid} is applied. It has values, or it
 * is a {@link Withdrawal} of others.
 *
 * <pre>
 * varint revision, then parts up to the end. Each starts with a u8 that tells its kind:
 *   under 128   a band, by its place in Bands.KNOWN: Plane
 *   255         any other band: text name, Plane
 *   254         text source
 *   253         the event is a withdrawal: i64 command, bytes (a bit for each pixel)
 * </pre>
 *
 * <p>Bands are in order of name. Version 1 of a cell has only bands.
 */
public final class LoggedEvent {
  /** The source of an event that names none, as all those of release 1. */
  public static final String NO_SOURCE = "";

  private static final int NAMED_BAND = 255;
  private static final int SOURCE = 254;
  private static final int WITHDRAWAL = 253;

  /**
   * What a withdrawal takes back.
   *
   * @param command the hash of the id of the command that it stems from, or 0 for an event
   */
  public record Withdrawal(BitSet pixels, long command) {}

  final int day;
  final long revision;
  final String source;
  final String[] names;
  final @Nullable Withdrawal withdrawal;
  private final Plane[] planes;
  private final float[] @Nullable [] cleaned;

  private LoggedEvent(
      int day,
      long revision,
      String source,
      String[] names,
      Plane[] planes,
      @Nullable Withdrawal withdrawal) {
    this.day = day;
    this.revision = revision;
    this.source = source;
    this.names = names;
    this.planes = planes;
    this.withdrawal = withdrawal;
    cleaned = new float[names.length][];
  }

  public static LoggedEvent of(int day, long revision, String source, Map<String, Plane> bands) {
    String[] names = bands.keySet().toArray(String[]::new);
    Arrays.sort(names);
    Plane[] planes = new Plane[names.length];
    Arrays.setAll(planes, b -> bands.get(names[b]));
    return new LoggedEvent(day, revision, source, names, planes, null);
  }

  /**
   * Takes back values of a day up to a revision. With {@link #NO_SOURCE}, those of every source.
   */
  public static LoggedEvent withdrawing(int day, long revision, String source, Withdrawal what) {
    return new LoggedEvent(day, revision, source, new String[0], new Plane[0], what);
  }

  public int day() {
    return day;
  }

  public boolean isWithdrawal() {
    return withdrawal != null;
  }

  /** Whether the event had no band at all. */
  public boolean isBlank() {
    return names.length == 0;
  }

  /** Whether this is a withdrawal that reaches another event's revision and source. */
  boolean withdraws(LoggedEvent other) {
    return withdrawal != null
        && other.revision <= revision
        && (source.equals(NO_SOURCE) || source.equals(other.source));
  }

  /** A band's valid values, or null if the event did not have the band. */
  float @Nullable [] values(String band, ValidRange validRange) {
    int b = indexOf(band);
    return b < 0 ? null : values(b, validRange);
  }

  float[] values(int b, ValidRange validRange) {
    float[] values = cleaned[b];
    if (values == null) {
      values = validRange.clean(names[b], planes[b].values());
      cleaned[b] = values;
    }
    return values;
  }

  private int indexOf(String band) {
    for (int b = 0; b < names.length; b++) {
      if (names[b].equals(band)) {
        return b;
      }
    }
    return -1;
  }

  /** The pixels that have a value in some band, valid or not. */
  BitSet pixelsWithValues() {
    BitSet pixels = new BitSet();
    for (Plane plane : planes) {
      float[] raw = plane.values();
      for (int pixel = 0; pixel < raw.length; pixel++) {
        if (!Float.isNaN(raw[pixel])) {
          pixels.set(pixel);
        }
      }
    }
    return pixels;
  }

  /** Whether another event has each of this one's values too. */
  boolean valuesAreAllIn(LoggedEvent other) {
    for (int b = 0; b < names.length; b++) {
      float[] own = planes[b].values();
      int same = other.indexOf(names[b]);
      float[] theirs = same < 0 ? Frame.absent(own.length) : other.planes[same].values();
      for (int pixel = 0; pixel < own.length; pixel++) {
        if (!Float.isNaN(own[pixel]) && Float.compare(own[pixel], theirs[pixel]) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** What this event says of one pixel, as an event of that pixel alone. */
  LoggedEvent ofPixel(int pixel) {
    Plane[] single = new Plane[planes.length];
    Arrays.setAll(single, b -> Plane.of(planes[b].values()[pixel]));
    Withdrawal own =
        withdrawal == null
            ? null
            : new Withdrawal(withdrawal.pixels().get(pixel, pixel + 1), withdrawal.command());
    return new LoggedEvent(day, revision, source, names, single, own);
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
      bytes +=
          1
              + (Bands.KNOWN.contains(names[b]) ? 0 : withLength(names[b].getBytes(UTF_8)))
              + planes[b].bytes();
    }
    if (!source.equals(NO_SOURCE)) {
      bytes += 1 + withLength(source.getBytes(UTF_8));
    }
    return withdrawal == null
        ? bytes
        : bytes + 1 + Long.BYTES + withLength(withdrawal.pixels().toByteArray());
  }

  private static int withLength(byte[] bytes) {
    return ByteWriter.varintBytes(bytes.length) + bytes.length;
  }

  void write(ByteWriter out) {
    out.varint(revision);
    for (int b = 0; b < names.length; b++) {
      int known = Bands.KNOWN.indexOf(names[b]);
      if (known < 0) {
        out.u8(NAMED_BAND).text(names[b]);
      } else {
        out.u8(known);
      }
      planes[b].write(out.room(planes[b].bytes()));
    }
    if (!source.equals(NO_SOURCE)) {
      out.u8(SOURCE).text(source);
    }
    if (withdrawal != null) {
      out.u8(WITHDRAWAL).i64(withdrawal.command()).bytes(withdrawal.pixels().toByteArray());
    }
  }

  static LoggedEvent read(ByteReader in, int day, int bytes, int pixels) {
    int end = in.buffer().position() + bytes;
    long revision = in.varint();
    String source = NO_SOURCE;
    Withdrawal withdrawal = null;
    String[] names = {};
    Plane[] planes = {};
    while (in.buffer().position() < end) {
      int kind = in.u8();
      if (kind == SOURCE) {
        source = in.text();
      } else if (kind == WITHDRAWAL) {
        long command = in.i64();
        withdrawal = new Withdrawal(BitSet.valueOf(in.bytes()).get(0, pixels), command);
      } else {
        int b = Objects.checkIndex(names.length, Limits.BANDS);
        names = Arrays.copyOf(names, b + 1);
        planes = Arrays.copyOf(planes, b + 1);
        names[b] = kind == NAMED_BAND ? in.text() : Bands.KNOWN.get(kind);
        planes[b] = Plane.read(in.buffer(), pixels);
      }
    }
    return new LoggedEvent(day, revision, source, names, planes, withdrawal);
  }
}
