package io.landpulse.model.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RegressionTest {
  @Test
  void selectionAgreesWithSorting() {
    Random random = new Random(1);
    for (int n = 1; n < 200; n++) {
      double[] values = random.ints(n, 0, 30).asDoubleStream().toArray();
      double[] sorted = values.clone();
      Arrays.sort(sorted);
      assertThat(Median.of(values, n)).isEqualTo((sorted[(n - 1) / 2] + sorted[n / 2]) / 2);
    }
  }

  @Test
  void squaredRecursiveResidualsAddUpToTheResidualSumOfSquares() {
    Random random = new Random(2);
    for (int p = 1; p < 9; p++) {
      int n = 40;
      LeastSquares batch = new LeastSquares(p);
      double[] x = batch.design(n);
      Arrays.setAll(x, i -> random.nextGaussian());
      double[] y = random.doubles(n).toArray();
      RecursiveFit recursive = new RecursiveFit(p);
      double sum = 0;
      for (int i = 0; i < n; i++) {
        sum += Math.pow(recursive.add(x, i * p, y[i]), 2);
      }
      assertThat(batch.fit(y, 0)).isTrue();
      assertThat(sum).isCloseTo(batch.variance() * (n - p), within(1e-9));
    }
  }

  @Test
  void theRobustFitIgnoresOutliersAndEqualColumnsAreRefused() {
    LeastSquares solver = new LeastSquares(2);
    double[] x = solver.design(30);
    Arrays.setAll(x, i -> i % 2 == 0 ? 1 : (i - 1) / 2.0);
    double[] y = new double[30];
    Arrays.setAll(y, i -> 3 + 0.5 * i + (i % 7 == 0 ? 40 : 0));
    assertThat(solver.fitRobustly(y, 0)).isTrue();
    assertThat(solver.coefficients()).containsExactly(new double[] {3, 0.5}, within(1e-6));
    Arrays.fill(x, 1);
    assertThat(solver.fit(y, 0)).isFalse();
  }
}
