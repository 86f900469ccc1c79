package io.landpulse.app.analysis.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScoringTest {
  private static final LocalDate DAY = LocalDate.of(2020, 3, 1);

  @Test
  void theCurveTakesTiesTogetherAndCountsUnscoredPixelsAsMissed() {
    List<Label> labels =
        List.of(
            new Label("a", DAY, 0),
            new Label("b", null, 0),
            new Label("c", DAY, 0),
            new Label("d", DAY, 0),
            new Label("e", DAY, 0));
    assertThat(PrecisionRecallCurve.of("x", Map.of("a", 3.0, "b", 2.0, "c", 2.0, "d", 1.0), labels))
        .extracting(PrecisionRecallCurve.Point::precision, PrecisionRecallCurve.Point::recall)
        .containsExactly(tuple(1.0, 0.25), tuple(2 / 3.0, 0.5), tuple(0.75, 0.75));
  }

  @Test
  void crossValidationNeverLetsAPixelChooseItsOwnSettings() {
    List<Label> labels = List.of(new Label("a", DAY, 0), new Label("b", DAY, 0));
    Map<String, DetectorVerdicts> all = new LinkedHashMap<>();
    for (Label label : labels) {
      all.computeIfAbsent("finds " + label.pixel(), name -> new DetectorVerdicts())
          .alerted(label.pixel(), DAY);
    }
    assertThat(
            SettingsSearch.heldOut(
                    all, SettingsSearch.folds(labels, 2, 1), new Accuracy.Window(0, 0))
                .firstAlert)
        .isEmpty();
  }
}
