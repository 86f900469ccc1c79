package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.Input;
import io.landpulse.model.codec.Output;
import org.jspecify.annotations.Nullable;

/**
 * The alerts of one pixel that can still change. Most pixels never have one.
 *
 * <pre>
 * i32 firstBreak, i32 firstHistoryEnd, u8 bits (1 provisional, 2 confirmed),
 * if provisional: Change, varint faded
 * if confirmed:   Change, varint count, f32 baseline[count], f32 depth, i32 deepCount,
 *                 i32 normalCount, i32 normalSince
 * </pre>
 */
final class Episode {
  int firstBreak = Change.NEVER;

  /** Where the history of the pixel's first model ended, once it has had another. */
  int firstHistoryEnd = Change.NEVER;

  @Nullable Change provisional;

  /** Normal observations in a row since the provisional alert. */
  int faded;

  /** The newest confirmed alert, which may have ended. */
  @Nullable Change confirmed;

  float[] baseline = {};

  /** The mean departure from the baseline, over the {@link #deepCount} that were not normal. */
  float depth;

  int deepCount;
  int normalCount;
  int normalSince;

  boolean isEmpty() {
    return provisional == null && firstBreak == Change.NEVER && firstHistoryEnd == Change.NEVER;
  }

  void write(Output out) {
    out.i32(firstBreak)
        .i32(firstHistoryEnd)
        .u8((provisional == null ? 0 : 1) | (confirmed == null ? 0 : 2));
    if (provisional != null) {
      provisional.write(out);
      out.varint(faded);
    }
    if (confirmed != null) {
      confirmed.write(out);
      out.varint(baseline.length);
      for (float value : baseline) {
        out.f32(value);
      }
      out.f32(depth).i32(deepCount).i32(normalCount).i32(normalSince);
    }
  }

  static Episode read(Input in) {
    Episode episode = new Episode();
    episode.firstBreak = in.i32();
    episode.firstHistoryEnd = in.i32();
    int bits = in.u8();
    if ((bits & 1) != 0) {
      episode.provisional = Change.read(in);
      episode.faded = (int) in.varint();
    }
    if ((bits & 2) != 0) {
      episode.confirmed = Change.read(in);
      episode.baseline = new float[in.count()];
      for (int i = 0; i < episode.baseline.length; i++) {
        episode.baseline[i] = in.f32();
      }
      episode.depth = in.f32();
      episode.deepCount = in.i32();
      episode.normalCount = in.i32();
      episode.normalSince = in.i32();
    }
    return episode;
  }
}
