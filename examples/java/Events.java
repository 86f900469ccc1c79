import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import io.landpulse.schemas.Topics;
import java.time.LocalDate;
import java.util.Map;

/** With landpulse-schemas alone: what a producer sends, and what a consumer reads. */
public class Events {
  public static void main(String[] args) throws InvalidEventException {
    Topics topics = new Topics(Topics.DEFAULT_PREFIX);

    // Give these bytes to any Kafka client, with the pixel as the key.
    Observation seen = Observation.of("forest", "a", LocalDate.of(2024, 6, 1), Map.of("ndvi", 0.31));
    byte[] value = ObservationJson.write(seen);
    System.out.println(topics.observations() + " <- " + new String(value, UTF_8));

    // A made-up record, as a consumer of the alerts would get it.
    String received =
        """
        {"schema": 1, "id": "example", "revision": 2, "monitor": "forest", "detector": "recommended",
         "method": "recommended", "pixel": "a", "status": "confirmed", "time": "2024-07-03",
         "firstSeen": "2024-06-01", "confirmed": "2024-07-03", "kind": "loss", "direction": "decrease",
         "magnitude": -0.45, "change": -0.45, "statistic": 3.0, "threshold": 2.7}
        """;
    Alert alert = AlertJson.read(received.getBytes(UTF_8));
    System.out.println(
        topics.alerts() + " -> pixel " + alert.pixel() + " is " + alert.status().label());
  }
}
