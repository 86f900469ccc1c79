package io.landpulse.app.web.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.stream.client.Batch;
import io.landpulse.schemas.Observation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

class ObservationRoutesTest {
  @Test
  void aSilentBrokerIsWaitedForOnceAndNotForEachObservation() throws IOException {
    Observation one = Observation.of(null, "a", LocalDate.of(2020, 1, 1), Map.of("ndvi", 0.5));
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var producer =
          new KafkaProducer<>(
              Map.<String, Object>of(
                  "bootstrap.servers",
                  "127.0.0.1:" + silent.getLocalPort(),
                  "enable.idempotence",
                  false,
                  "max.block.ms",
                  50),
              new ByteArraySerializer(),
              new ByteArraySerializer());
      List<Future<?>> sent =
          ObservationRoutes.send(producer, "t", Collections.nCopies(20, one), new Batch());
      producer.close(Duration.ZERO);
      assertThat(sent).hasSize(1);
      assertThatThrownBy(sent.get(0)::get).hasCauseInstanceOf(TimeoutException.class);
    }
  }
}
