package io.landpulse.model.lifecycle;

import io.landpulse.schemas.GridPixel;
import org.jspecify.annotations.Nullable;

/**
 * A pixel's id, its centre in degrees where that is known, and its place in a scene's grid if any.
 */
public record PixelPlace(
    String id, @Nullable Double lon, @Nullable Double lat, @Nullable GridPixel onGrid) {}
