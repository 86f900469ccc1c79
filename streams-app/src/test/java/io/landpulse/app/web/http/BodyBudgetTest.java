package io.landpulse.app.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

class BodyBudgetTest {
  // This heap has room for 2,000 arriving bytes, and allows bodies of 1,000.
  private static final int HEAP = 24_000;

  private BodyBudget budget = new BodyBudget(4096, HEAP, Duration.ofMinutes(1));

  private int status(InputStream body) {
    try {
      budget.take(body, whole -> {});
      return 202;
    } catch (HttpProblem problem) {
      return problem.status();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static InputStream bytes(int count) {
    return new ByteArrayInputStream(new byte[count]);
  }

  /** A body that stalls after some bytes while something else happens, and then breaks off. */
  private static InputStream stalling(int count, IntSupplier meanwhile, List<Integer> statuses) {
    return new SequenceInputStream(
        bytes(count),
        new InputStream() {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return read();
          }

          @Override
          public int read() throws IOException {
            statuses.add(meanwhile.getAsInt());
            throw new IOException("idle timeout");
          }
        });
  }

  @Test
  void stalledSendersHoldOnlyWhatTheyHaveSentAndThenGiveItBack() {
    List<Integer> statuses = new ArrayList<>();
    IntSupplier two =
        () -> {
          statuses.add(status(bytes(200)));
          return status(bytes(201));
        };
    statuses.add(status(stalling(900, () -> status(stalling(900, two, statuses)), statuses)));
    assertThat(statuses).containsExactly(202, 503, 408, 408);
    for (int i = 0; i < 5; i++) {
      assertThat(status(bytes(1000))).isEqualTo(202);
    }
  }

  @Test
  void aBodyPastTheHeapsShareOrTheDeadlineIsRefused() {
    assertThat(status(bytes(1001))).isEqualTo(413);
    budget = new BodyBudget(4096, HEAP, Duration.ofSeconds(-1));
    assertThat(status(bytes(10))).isEqualTo(408);
  }
}
