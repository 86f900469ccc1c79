package io.landpulse.schemas;

/** The limits that every event must keep. */
public final class Limits {
  /** Bytes in one JSON observation. */
  public static final int OBSERVATION_BYTES = 65_536;

  /** Bytes in one block, which leaves room for its key and headers within Kafka's 1 MB. */
  public static final int BLOCK_BYTES = 1_000_000;

  /** Pixels along the side of a block. */
  public static final int BLOCK_SIZE = 128;

  /** Depth of JSON nesting, unknown fields included. */
  public static final int NESTING = 16;

  /** Bands in one event. */
  public static final int BANDS = 32;

  /** Characters in a pixel id. */
  public static final int PIXEL_ID_LENGTH = 256;

  /** Characters in the name of a monitor, detector or band. */
  public static final int NAME_LENGTH = 64;

  /** The earliest year of an observation. */
  public static final int FIRST_YEAR = 1900;

  /** The latest year that the formats can hold. The service also refuses future dates. */
  public static final int LAST_YEAR = 2200;

  /**
   * How far after today, in UTC, an observation may be dated. It allows for time zones and a slow
   * clock. A wrong future date would make all real data late.
   */
  public static final int DAYS_AHEAD = 2;

  private Limits() {}
}
