package io.landpulse.schemas;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A square of pixels on one date. Masked values are missing in the planes.
 *
 * @param monitor may be null where the settings have one monitor
 * @param revision higher for a reprocessed scene
 * @param bands by lower-case name, each with a value for every pixel of the block
 * @param covered the pixels that lie in the scene and in the area asked for; only they are reported
 * @param excluded those of them that a land-cover mask leaves out
 * @param source the sensor, and for radar its orbit; null where it is not told
 * @param withdrawn whether this takes back the covered pixels' values of this date, up to this
 *     revision. It then has no bands. With no source, it takes back those of every source
 */
public record Block(
    @Nullable String monitor,
    BlockKey key,
    LocalDate time,
    long revision,
    Map<String, Plane> bands,
    BitSet covered,
    BitSet excluded,
    @Nullable String source,
    boolean withdrawn) {

  /** Throws {@link IllegalArgumentException} where a plane or mask does not fit the block. */
  public Block {
    if (withdrawn && !bands.isEmpty()) {
      throw new IllegalArgumentException("a withdrawal has no bands");
    }
    for (Plane plane : bands.values()) {
      if (plane.pixels() != key.pixels()) {
        throw new IllegalArgumentException(
            "a band has " + plane.pixels() + " values for " + key.pixels() + " pixels");
      }
    }
    if (Math.max(covered.length(), excluded.length()) > key.pixels()) {
      throw new IllegalArgumentException("a mask reaches beyond the block");
    }
  }

  /** A block that names no source. */
  public Block(
      @Nullable String monitor,
      BlockKey key,
      LocalDate time,
      long revision,
      Map<String, Plane> bands,
      BitSet covered,
      BitSet excluded) {
    this(monitor, key, time, revision, bands, covered, excluded, null, false);
  }

  /**
   * The event that takes back what the covered pixels have for this date and source, up to a
   * revision.
   */
  public Block withdrawal(long upToRevision) {
    return new Block(
        monitor, key, time, upToRevision, Map.of(), covered, new BitSet(), source, true);
  }

  /** The same values under another revision. */
  public Block revised(long next) {
    return new Block(monitor, key, time, next, bands, covered, excluded, source, withdrawn);
  }

  /** A first-revision block that is covered whole. */
  public static Block of(
      @Nullable String monitor, BlockKey key, LocalDate time, Map<String, Plane> bands) {
    BitSet all = new BitSet();
    all.set(0, key.pixels());
    return new Block(monitor, key, time, 0, bands, all, new BitSet());
  }
}
