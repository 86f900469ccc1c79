package io.landpulse.app.stream.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.schemas.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The value of a control record in which an operator asks something of every task: the id under
 * which each task confirms it, a space, and what it is about.
 *
 * @param subject a monitor's name, a withdrawal as JSON, or nothing, as the record's kind requires
 */
public record Order(String id, String subject) {
  public static Order read(byte @Nullable [] bytes) throws InvalidEventException {
    boolean fits = bytes != null && bytes.length <= Limits.OBSERVATION_BYTES;
    String[] parts = (fits ? new String(bytes, UTF_8) : "").split(" ", 2);
    if (parts.length != 2 || !Share.ID.matcher(parts[0]).matches()) {
      throw new InvalidEventException(Reason.MALFORMED, "the control record has no id");
    }
    return new Order(parts[0], parts[1]);
  }

  public byte[] bytes() {
    return (id + " " + subject).getBytes(UTF_8);
  }
}
