package io.landpulse.app.stream.store;

/** The keys from one key up to, but without, another. Bytes compare as unsigned numbers. */
@SuppressWarnings("ArrayRecordComponent")
public record KeyRange(byte[] from, byte[] to) {}
