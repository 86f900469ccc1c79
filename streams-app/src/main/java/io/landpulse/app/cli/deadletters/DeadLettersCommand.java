package io.landpulse.app.cli.deadletters;

import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.PrefixOptions;
import io.landpulse.app.stream.deadletters.DeadLetter;
import io.landpulse.app.stream.deadletters.DeadLetterResender;
import io.landpulse.app.stream.deadletters.ResendMarks;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Lists the dead letters, or sends them again. */
@Command(
    name = "dead-letters",
    description = {
      "Prints the records that the service could not use, or sends them again.",
      "Each is a line of JSON with its reason, its origin and the original record. Letters that"
          + " arrive while the command runs are left for the next run.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  landpulse dead-letters | jq -r .message",
      "  landpulse dead-letters --reason unknown-monitor --resend"
    })
public final class DeadLettersCommand implements Callable<Integer> {

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Option(
      names = "--reason",
      paramLabel = "REASON",
      split = ",",
      description = "Only letters with this reason, such as unknown-monitor. May be repeated.")
  private List<String> reasons = new ArrayList<>();

  @Option(
      names = "--resend",
      description = "Sends them to the topic that they came from, each only once over all runs.")
  private boolean resend;

  @Option(names = "--again", description = "With --resend, also those that were resent before.")
  private boolean again;

  @Mixin private PrefixOptions prefix = new PrefixOptions();

  @Override
  public Integer call() {
    checkOptions();
    try (Cluster cluster = bootstrap.connect(prefix.topics())) {
      ResendMarks resent = new ResendMarks(cluster);
      if (resend) {
        try (DeadLetterResender run =
            new DeadLetterResender(cluster, resent, again, spec.commandLine().getErr())) {
          read(cluster, run::take);
          run.finish();
        }
      } else {
        PrintWriter out = spec.commandLine().getOut();
        read(
            cluster,
            letter -> {
              boolean sent = resent.covers(letter) && letter.obstacle(cluster.topics()) == null;
              out.print(letter.line(sent) + "\n");
            });
      }
    }
    return 0;
  }

  private void checkOptions() {
    if (again && !resend) {
      throw Failure.badInput("--again needs --resend");
    }
    List<String> known = Arrays.stream(Reason.values()).map(Reason::label).toList();
    for (String reason : reasons) {
      if (!known.contains(reason)) {
        throw Failure.badInput(
            "--reason '%s' is not known; %s".formatted(reason, Spelling.hint(reason, known)));
      }
    }
  }

  /** Stops at the present end, since a letter that is resent may come straight back. */
  private void read(Cluster cluster, Consumer<DeadLetter> sink) {
    String topic = cluster.topics().deadLetters();
    PrintWriter err = spec.commandLine().getErr();
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      reader.onLongWait(() -> err.println("Waiting for an open transaction of the service."));
      reader.readToEnd(
          record -> {
            DeadLetter letter = new DeadLetter(record);
            if (reasons.isEmpty() || reasons.contains(letter.reason())) {
              sink.accept(letter);
            }
          });
    }
  }
}
