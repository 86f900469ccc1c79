package io.landpulse.model.kalman;

import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.landpulse.model.engine.TraceRow;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Observation;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the fast filter to the method as written: a state that rotates, in double precision. */
class KalmanTest {
  private static final int DAYS = 11;
  private static final double W = 2 * Math.PI / 365.25;
  private static final double LIMIT = 2.5758293;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void agreesWithThePlainFilter(int seed) {
    List<Observation> series =
        new Series(seed, DAYS)
            .season(0.15)
            .add(30, 0.6, 0.02)
            .add(2, 0.1, 0.02)
            .add(300, 0.6, 0.02)
            .add(60, 0.4, 0.02)
            .list();
    int m = 80;
    double[] y = series.stream().mapToDouble(o -> o.bands().get("ndvi")).toArray();
    List<TraceRow> trace =
        replay(
                monitor(
                    "refit=never monitorFrom=" + series.get(m).time(),
                    "method=kalman bands=ndvi direction=decrease"),
                series)
            .trace();

    Start start = robustStart(Arrays.copyOf(y, m));
    SimpleMatrix x = start.x();
    SimpleMatrix p = start.p();
    double r = start.r();
    SimpleMatrix h = new SimpleMatrix(1, 5, true, 1, 1, 0, 1, 0);
    SimpleMatrix q = SimpleMatrix.diag(0.00025, 0.001, 0.001, 0.001, 0.001).scale(DAYS * r);
    SimpleMatrix f = rotation();
    double cusum = 0;
    for (int i = 0; i < y.length; i++) {
      if (i > 0) {
        x = f.mult(x);
        p = f.mult(p).mult(f.transpose()).plus(q);
      }
      double prediction = h.mult(x).get(0);
      double variance = h.mult(p).mult(h.transpose()).get(0) + r;
      double z = (y[i] - prediction) / Math.sqrt(variance);
      if (Math.abs(z) <= LIMIT) {
        SimpleMatrix gain = p.mult(h.transpose()).divide(variance);
        x = x.plus(gain.scale(y[i] - prediction));
        p = p.minus(gain.mult(h).mult(p));
      }
      if (i >= m) {
        cusum = Math.max(0, cusum - Math.max(-LIMIT, Math.min(LIMIT, z)) - 1.5);
        TraceRow row = trace.get(i - m);
        assertThat(row.prediction()).isCloseTo(prediction, within(1e-5));
        assertThat(row.variance()).isCloseTo(variance, withinPercentage(0.01));
        assertThat(row.statistic()).isCloseTo(cusum, within(1e-3));
        cusum = cusum > 4 ? 0 : cusum;
      }
    }
    assertThat(trace).anyMatch(row -> row.statistic() > 4);
  }

  private record Start(SimpleMatrix x, SimpleMatrix p, double r) {}

  private static Start robustStart(double[] values) {
    int m = values.length;
    SimpleMatrix y = new SimpleMatrix(values);
    SimpleMatrix x = new SimpleMatrix(m, 5);
    for (int i = 0; i < m; i++) {
      double a = W * DAYS * i;
      x.setRow(i, 0, 1, Math.cos(a), Math.sin(a), Math.cos(2 * a), Math.sin(2 * a));
    }
    SimpleMatrix b = x.solve(y);
    SimpleMatrix w = SimpleMatrix.identity(m);
    for (int iteration = 0; iteration < 50; iteration++) {
      double[] e = y.minus(x.mult(b)).getDDRM().data;
      double[] sorted = Arrays.stream(e).map(Math::abs).sorted().toArray();
      double s = (sorted[m / 2 - 1] + sorted[m / 2]) / 2 / 0.6745;
      for (int i = 0; i < m; i++) {
        w.set(i, i, Math.pow(Math.max(0, 1 - Math.pow(e[i] / (4.685 * s), 2)), 2));
      }
      b = x.transpose().mult(w).mult(x).solve(x.transpose().mult(w).mult(y));
    }
    SimpleMatrix e = y.minus(x.mult(b));
    double r = e.transpose().mult(w).mult(e).get(0) / (m - 5);
    return new Start(b, x.transpose().mult(w).mult(x).invert().scale(r), r);
  }

  private static SimpleMatrix rotation() {
    SimpleMatrix f = SimpleMatrix.identity(5);
    for (int j = 1; j <= 2; j++) {
      double a = W * j * DAYS;
      f.setRow(2 * j - 1, 2 * j - 1, Math.cos(a), Math.sin(a));
      f.setRow(2 * j, 2 * j - 1, -Math.sin(a), Math.cos(a));
    }
    return f;
  }
}
