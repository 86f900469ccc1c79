package io.landpulse.model.cell;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.lifecycle.StateCounts;
import io.landpulse.schemas.Block;
import java.util.BitSet;

/**
 * Where a cell is: a pixel's position, or which of a block's pixels the scenes have covered.
 * Neither depends on the order of events.
 *
 * <pre>
 * pixel: u8 0, or u8 1, i32 day, f64 lon, f64 lat
 * block: bytes (a bit for each pixel never covered), bytes (for each never covered unmasked)
 * </pre>
 */
public final class CellExtent {
  /** What an event did to the extent. */
  public enum Effect {
    SAME,
    /** The extent has changed, but no alert with it. */
    NOTED,
    /** Alerts already sent carry another position. */
    MOVED
  }

  private final int pixels;
  private boolean located;
  private int day;
  private double lon;
  private double lat;
  // These are kept as complements, since then they are empty for most blocks.
  private BitSet uncovered = new BitSet();
  private BitSet unwanted = new BitSet();

  CellExtent(int pixels) {
    this.pixels = pixels;
    uncovered.set(0, pixels, pixels > 1);
    unwanted.or(uncovered);
  }

  /** Keeps the position of the earliest observation that has one. */
  public Effect locate(int newDay, double newLon, double newLat) {
    int order = Integer.compare(newDay, day);
    order = order != 0 ? order : Double.compare(newLon, lon);
    order = order != 0 ? order : Double.compare(newLat, lat);
    if (located && order >= 0) {
      return Effect.SAME;
    }
    boolean moved =
        !located || Double.compare(newLon, lon) != 0 || Double.compare(newLat, lat) != 0;
    located = true;
    day = newDay;
    lon = newLon;
    lat = newLat;
    return moved ? Effect.MOVED : Effect.NOTED;
  }

  Effect cover(Block block) {
    int before = uncovered.cardinality() + unwanted.cardinality();
    BitSet wanted = (BitSet) block.covered().clone();
    wanted.andNot(block.excluded());
    uncovered.andNot(block.covered());
    unwanted.andNot(wanted);
    return uncovered.cardinality() + unwanted.cardinality() < before ? Effect.NOTED : Effect.SAME;
  }

  public boolean covers(int pixel) {
    return !uncovered.get(pixel);
  }

  /** Whether a land-cover mask has left the pixel out of every scene. */
  public boolean masks(int pixel) {
    return unwanted.get(pixel);
  }

  /** A detector's pixels by state, of those that the scenes have covered. */
  public StateCounts count(DetectorTrack track) {
    return track.count(uncovered, unwanted);
  }

  PixelPlace place(String id) {
    return new PixelPlace(id, located ? lon : null, located ? lat : null, null);
  }

  void write(ByteWriter out) {
    if (pixels > 1) {
      out.bytes(uncovered.toByteArray()).bytes(unwanted.toByteArray());
    } else if (located) {
      out.u8(1).i32(day).f64(lon).f64(lat);
    } else {
      out.u8(0);
    }
  }

  void read(ByteReader in) {
    if (pixels > 1) {
      uncovered = BitSet.valueOf(in.bytes());
      unwanted = BitSet.valueOf(in.bytes());
    } else if (in.u8() == 1) {
      located = true;
      day = in.i32();
      lon = in.f64();
      lat = in.f64();
    }
  }
}
