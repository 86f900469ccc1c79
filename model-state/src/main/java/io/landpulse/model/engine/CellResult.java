package io.landpulse.model.engine;

import io.landpulse.schemas.Alert;
import java.util.List;

/**
 * All that a replay finds in one cell: every alert record in order, and what else was asked for.
 */
public record CellResult(
    List<Alert> alerts,
    List<PixelReport> reports,
    List<TraceRow> trace,
    List<Forecast> forecasts) {}
