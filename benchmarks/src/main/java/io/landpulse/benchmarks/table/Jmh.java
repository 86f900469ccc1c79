package io.landpulse.benchmarks.table;

import io.landpulse.benchmarks.work.Figure;
import io.landpulse.benchmarks.work.Work;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The pixels a second of one JMH benchmark, and the bytes that it allocates for each. */
record Jmh(Figure rate, double allocated) {
  /** Over the medians of several runs. */
  static Jmh of(List<Jmh> runs) {
    return new Jmh(
        Figure.of(runs.stream().map(run -> run.rate.median()).toList()),
        Figure.of(runs.stream().map(Jmh::allocated).toList()).median());
  }

  static Jmh run(Class<?> benchmark, Work work) throws RunnerException {
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(benchmark.getName())
                    .param("work", work.name())
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    var rates = result.getPrimaryResult().getStatistics();
    return new Jmh(
        new Figure(rates.getPercentile(50), rates.getMin(), rates.getMax()),
        Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
  }
}
