package io.landpulse.app.stream.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The part of a batch that went to one partition of one topic. A batch is what must be published as
 * one change: a run of a sender, one request, or a withdrawal. As text it is {@code
 * BATCH/INDEX/COUNT}.
 *
 * @param index from 0
 * @param count the shares that the whole batch has
 */
public record Share(String batch, int index, int count) {
  /** The form of the id of a batch, a barrier or an order. */
  public static final Pattern ID = Pattern.compile("[A-Za-z0-9-]{1,64}");

  private static final Pattern TEXT = Pattern.compile("(" + ID + ")/(\\d{1,5})/(\\d{1,5})");

  public static Share read(byte @Nullable [] bytes) throws InvalidEventException {
    Matcher parts = TEXT.matcher(bytes == null ? "" : new String(bytes, UTF_8));
    if (!parts.matches() || Integer.parseInt(parts.group(2)) >= Integer.parseInt(parts.group(3))) {
      throw new InvalidEventException(Reason.MALFORMED, "the control record names no batch");
    }
    return new Share(
        parts.group(1), Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3)));
  }

  public byte[] bytes() {
    return (batch + "/" + index + "/" + count).getBytes(UTF_8);
  }
}
