package io.landpulse.app.web.index;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * What a record is indexed by. Days count from 1970-01-01.
 *
 * @param subject an alert's pixel, or a summary's region
 * @param box in degrees; empty where it has no place of its own
 */
record IndexEntry(
    ResultCollection kind,
    String id,
    RecordGroup group,
    @Nullable String subject,
    int firstDay,
    int lastDay,
    Envelope box) {}
