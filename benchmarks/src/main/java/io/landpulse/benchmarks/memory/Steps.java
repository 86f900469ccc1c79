package io.landpulse.benchmarks.memory;

import io.landpulse.benchmarks.work.Work;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** Observations taken in each second, on two cores, with the life of their alerts. */
@State(Scope.Thread)
@Threads(2)
@Fork(1)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init")
public class Steps {
  @Param({"MOSUM", "EWMA", "KALMAN", "RECOMMENDED"})
  public Work work;

  private Share share;
  private List<byte[]> fitted;

  @Setup
  public void fit() {
    share = new Share(work, Share.BLOCKS);
    share.fit();
    fitted = share.save();
  }

  @Setup(Level.Invocation)
  public void rewind() {
    share.load(fitted);
  }

  @Benchmark
  @OperationsPerInvocation(Share.PIXELS * Share.STEPS)
  public long step() {
    long changes = 0;
    for (int scene = 1; scene <= Share.STEPS; scene++) {
      changes = share.step(scene);
    }
    return changes;
  }
}
