package io.landpulse.readers.stac;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a search goes on from earlier runs.
 *
 * @param checkpoints the folder in which the scenes already sent are noted
 * @param resend whether to forget what was sent
 * @param pause the time between searches; null to search once
 */
public record FollowSettings(Path checkpoints, boolean resend, @Nullable Duration pause) {}
