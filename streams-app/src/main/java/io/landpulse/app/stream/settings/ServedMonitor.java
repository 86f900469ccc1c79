package io.landpulse.app.stream.settings;

import io.landpulse.model.engine.Monitor;
import io.landpulse.readers.settings.SceneSettings;
import io.landpulse.spatial.patch.PatchSettings;

/** What the service needs of one monitor's settings: its detectors, its grid and its patches. */
public record ServedMonitor(Monitor monitor, SceneSettings scenes, PatchSettings patches) {}
