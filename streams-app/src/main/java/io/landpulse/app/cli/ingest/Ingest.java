package io.landpulse.app.cli.ingest;

import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.stream.client.Findings;
import io.landpulse.app.stream.client.RefusedRecords;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.input.Conflicts;
import io.landpulse.readers.input.InputReader;
import io.landpulse.readers.input.ObservationSink;
import io.landpulse.readers.progress.Counts;
import io.landpulse.readers.progress.Progress;
import io.landpulse.readers.scene.BlockSink;
import io.landpulse.readers.table.TableSummary;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Observation;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One run of {@code ingest}. Every table is checked whole before any row is sent. */
final class Ingest implements ObservationSink, BlockSink, AutoCloseable {
  private final MonitorSettings settings;
  private final Cluster cluster;
  private final Sender sender;
  private final @Nullable Correction correction;
  private final PrintWriter err;
  private final boolean terminal = Progress.stderrIsTerminal();
  private final InputReader input;
  private final TableCheck checked;
  private int tablesSent;
  private long sendingBegan = System.nanoTime();
  private long blocks;

  Ingest(
      MonitorSettings settings,
      InputReader input,
      Cluster cluster,
      @Nullable Correction correction,
      PrintWriter err) {
    this.correction = correction;
    this.input = input;
    checked = new TableCheck(settings.monitor());
    this.settings = settings;
    this.cluster = cluster;
    this.err = err;
    sender = new Sender(cluster);
  }

  void checkTables() {
    try (Progress progress = bytesProgress("Checking")) {
      input.readTables(checked, progress::stepTo);
    } catch (Failure e) {
      throw e.and("Nothing was sent.");
    }
    checked.warnings().forEach(warning -> err.println("warning: " + warning));
  }

  void sendTables() {
    sendingBegan = System.nanoTime();
    try (Progress progress = bytesProgress("Sending")) {
      input.readTables(this, progress::stepTo);
    } catch (Failure e) {
      String unfinished = checked.tables().get(Math.min(tablesSent, checked.tables().size() - 1));
      throw e.and(
          format(
              "At least %,d of %,d observations were sent, but not all of %s or anything after it."
                  + " Run the command again: a repeated observation counts once.",
              sender.stored(), checked.rows(), unfinished));
    }
    err.println(format("Sent %s to %s %s.", observations(), topic(), rate("")));
    checked
        .dropped()
        .forEach(
            (reason, count) ->
                err.println(format("Values sent as missing: %,d %s.", count, reason.label())));
  }

  void sendScenes() {
    try {
      input.readScenes("Sending", this);
    } catch (Failure e) {
      throw e.exitStatus() == 1
          ? e.and("Not every scene was sent. Run the command again: a repeated scene counts once.")
          : e;
    }
    summariseScenes();
  }

  /** Identifies the topic of blocks by its id, which unlike its name is new after a wipe. */
  String destination() {
    String topic = cluster.topics().blocks();
    return cluster.await(cluster.admin().describeCluster().clusterId(), "identify the cluster")
        + " "
        + cluster
            .await(cluster.admin().describeTopics(List.of(topic)).allTopicNames(), "find " + topic)
            .values()
            .iterator()
            .next()
            .topicId();
  }

  void summariseScenes() {
    input.sceneSummary().forEach(err::println);
    err.println(
        format(
            "Sent %s to %s %s.",
            Counts.count(blocks, "block"), cluster.topics().blocks(), rate(" observations")));
  }

  @Override
  public void accept(Observation observation, String table, long line) {
    if (correction == null) {
      sender.send(observation);
    } else if (observation.withdrawn()) {
      sender.send(observation.withdrawal(correction.replacesUpTo()));
    } else {
      sender.replace(
          correction.replacesUpTo(),
          observation.revised(correction.revisionFor(observation.revision())));
    }
  }

  @Override
  public void endTable(String table, TableSummary summary) {
    sender.flush();
    tablesSent++;
  }

  @Override
  public void flush() {
    sender.flush();
  }

  @Override
  public void accept(Block block) {
    if (correction == null) {
      sender.send(block);
    } else {
      sender.replace(
          correction.replacesUpTo(), block.revised(correction.revisionFor(block.revision())));
    }
    blocks++;
  }

  void endBatch() {
    sender.endBatch();
  }

  @Override
  public void endPoll() {
    endBatch();
  }

  void awaitResults() {
    RefusedRecords refusals;
    try (Progress progress = new Progress(err, terminal, "Processing", sender.stored(), "", 1)) {
      refusals = sender.awaitResults(progress::stepTo);
    } catch (Failure e) {
      throw e.and("Everything was sent. It waits in " + topic() + " until the service reads it.");
    }
    report(sender.findings());
    if (refusals.count() > 0) {
      throw Failure.badInput(
          format(
              "the service refused %,d of %s. The first: %s.\nThey are in %s; the others were processed.",
              refusals.count(), records(), refusals.first(), cluster.topics().deadLetters()));
    }
    err.println(format("The service committed the results of %s %s.", observations(), rate("")));
  }

  private void report(Findings findings) {
    long conflicts = findings.total(Finding.Kind.CONFLICTS);
    if (conflicts > 0) {
      err.println("warning: " + Conflicts.describe(conflicts));
    }
    findings.warnings().forEach(warning -> err.println("warning: " + warning));
    findings.requireNoFailure(settings.monitor().name());
  }

  private Progress bytesProgress(String stage) {
    long total = input.tableBytes();
    boolean large = total >= 100_000_000;
    return new Progress(
        err, terminal, stage, total, large ? " MB" : " kB", large ? 1_000_000 : 1000);
  }

  private String topic() {
    return blocks > 0 ? cluster.topics().blocks() : cluster.topics().observations();
  }

  private String records() {
    return blocks == 0
        ? observations()
        : Counts.count(checked.rows() + blocks, checked.rows() == 0 ? "block" : "record");
  }

  private String observations() {
    return format("%,d observation%s", sender.stored(), sender.stored() == 1 ? "" : "s");
  }

  private String rate(String unit) {
    double seconds = (System.nanoTime() - sendingBegan) / 1e9;
    return format("in %.1f s (%,.0f%s a second)", seconds, sender.stored() / seconds, unit);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  @Override
  public void close() {
    sender.close();
  }
}
