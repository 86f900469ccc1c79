package io.landpulse.app.web.pixel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.pixel.PixelRoutes.PixelSource;
import java.util.List;
import org.junit.jupiter.api.Test;

class PixelRoutesTest {
  private static final PixelSource DOWN =
      () -> {
        throw HttpProblem.unavailable("restoring");
      };

  private static PixelSource at(double distance) {
    return () -> JsonReplies.object().put("distance", distance);
  }

  @Test
  void anInstanceThatIsDownHidesOnlyItsOwnPixels() throws InterruptedException {
    assertThat(PixelRoutes.nearest(List.of(() -> null, DOWN, at(0)))).isEqualTo(at(0).find());
  }

  @Test
  void neitherTheNearestNorNoneIsClaimedWithoutEveryAnswer() throws InterruptedException {
    assertThat(PixelRoutes.nearest(List.of(at(0.2), at(0.1), at(0.3)))).isEqualTo(at(0.1).find());
    assertThatThrownBy(() -> PixelRoutes.nearest(List.of(at(0.1), DOWN))).hasMessage("restoring");
    assertThatThrownBy(() -> PixelRoutes.nearest(List.of(DOWN, () -> null)))
        .hasMessage("restoring");
  }
}
