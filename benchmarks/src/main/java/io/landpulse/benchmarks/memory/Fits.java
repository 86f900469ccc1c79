package io.landpulse.benchmarks.memory;

import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Pixels fitted in a second, on two cores. A fit is made for the first scene, so that counts too.
 */
@State(Scope.Thread)
@Threads(2)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init")
public class Fits {
  @Param({"MOSUM", "MOSUM_ALL", "KALMAN", "RECOMMENDED"})
  public Work work;

  private Share share;
  private int next;

  @Setup
  public void simulate() {
    share = new Share(work, Share.BLOCKS);
  }

  @Benchmark
  @OperationsPerInvocation(Cube.BLOCK * Cube.BLOCK)
  public void fit() {
    share.fit(next++ % Share.BLOCKS);
  }
}
