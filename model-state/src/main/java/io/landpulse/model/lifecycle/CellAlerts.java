package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@link PixelAlerts} of a cell. Most pixels never have an alert, so only those that do are
 * stored, each after a varint of pixel + 1. A zero follows the last.
 */
final class CellAlerts {
  private final @Nullable PixelAlerts[] byPixel;
  private final int baselineLength;

  CellAlerts(int pixels, int baselineLength) {
    byPixel = new PixelAlerts[pixels];
    this.baselineLength = baselineLength;
  }

  /** A pixel's alerts, to be changed. */
  PixelAlerts edit(int pixel) {
    PixelAlerts alerts = byPixel[pixel];
    if (alerts == null) {
      alerts = new PixelAlerts();
      byPixel[pixel] = alerts;
    }
    return alerts;
  }

  @Nullable AlertState provisional(int pixel) {
    PixelAlerts alerts = byPixel[pixel];
    return alerts == null ? null : alerts.provisional;
  }

  /** The pixel's newest confirmed alert, which may have ended. */
  PixelAlerts.@Nullable Confirmed confirmed(int pixel) {
    PixelAlerts alerts = byPixel[pixel];
    return alerts == null ? null : alerts.confirmed;
  }

  int firstBreak(int pixel) {
    PixelAlerts alerts = byPixel[pixel];
    return alerts == null ? AlertState.NEVER : alerts.firstBreak;
  }

  int firstHistoryEnd(int pixel) {
    PixelAlerts alerts = byPixel[pixel];
    return alerts == null ? AlertState.NEVER : alerts.firstHistoryEnd;
  }

  /** Gives each alert as it stands. */
  void restate(AlertState.Sink out) {
    for (int pixel = 0; pixel < byPixel.length; pixel++) {
      PixelAlerts.Confirmed confirmed = confirmed(pixel);
      if (confirmed != null) {
        out.accept(pixel, confirmed.state());
      }
      AlertState provisional = provisional(pixel);
      if (provisional != null) {
        out.accept(pixel, provisional);
      }
    }
  }

  void clear() {
    Arrays.fill(byPixel, null);
  }

  void write(ByteWriter out) {
    for (int pixel = 0; pixel < byPixel.length; pixel++) {
      PixelAlerts alerts = byPixel[pixel];
      if (alerts != null && !alerts.isEmpty()) {
        alerts.write(out.varint(pixel + 1L));
      }
    }
    out.varint(0);
  }

  void read(ByteReader in) {
    clear();
    for (long next = in.varint(); next != 0; next = in.varint()) {
      byPixel[Math.toIntExact(next - 1)] = PixelAlerts.read(in, baselineLength);
    }
  }
}
