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
      double[][] x = batch.design(n);
      for (double[] column : x) {
        Arrays.setAll(column, i -> random.nextGaussian());
      }
      double[] y = random.doubles(n).toArray();
      RecursiveFit recursive = new RecursiveFit(p);
      double sum = 0;
      for (int i = 0; i < n; i++) {
        sum += Math.pow(recursive.add(x, i, y[i]), 2);
      }
      assertThat(batch.fit(y, 0)).isTrue();
      assertThat(sum).isCloseTo(batch.variance() * (n - p), within(1e-9));
    }
  }

  @Test
  void aGuessNeverChangesTheMedianOfSizes() {
    Random random = new Random(3);
    for (int run = 0; run < 2000; run++) {
      int n = 1 + random.nextInt(60);
      double[] values = random.ints(n, -40, 40).asDoubleStream().toArray();
      double median = Median.of(Arrays.stream(values).map(Math::abs).toArray(), n);
      double guess = median * random.nextDouble(0.8, 1.25);
      assertThat(Median.ofSizes(values, n, guess, new double[n])).isEqualTo(median);
    }
  }

  @Test
  void exactCoefficientsAreFoundHoweverCloseTheColumns() {
    Random random = new Random(4);
    // From far apart, where Cholesky serves, to so close that it would lose every digit.
    for (double apart = 1; apart > 2e-7; apart /= 3) {
      LeastSquares solver = new LeastSquares(3);
      double[][] x = solver.design(50);
      double[] y = new double[50];
      for (int i = 0; i < y.length; i++) {
        x[0][i] = 1;
        x[1][i] = random.nextGaussian();
        x[2][i] = x[1][i] + apart * random.nextGaussian();
        y[i] = 2 - 3 * x[1][i] + 5 * x[2][i];
      }
      assertThat(solver.fit(y, 0)).isTrue();
      assertThat(solver.coefficients()).containsExactly(new double[] {2, -3, 5}, within(1e-7));
    }
  }

  @Test
  void theRobustFitIgnoresOutliersAndEqualColumnsAreRefused() {
    LeastSquares solver = new LeastSquares(2);
    double[][] x = solver.design(30);
    Arrays.fill(x[0], 1);
    Arrays.setAll(x[1], i -> i);
    double[] y = new double[30];
    Arrays.setAll(y, i -> 3 + 0.5 * i + (i % 7 == 0 ? 40 : 0));
    assertThat(solver.fitRobustly(y, 0)).isTrue();
    assertThat(solver.coefficients()).containsExactly(new double[] {3, 0.5}, within(1e-6));
    Arrays.fill(x[1], 1);
    assertThat(solver.fit(y, 0)).isFalse();
  }
}
