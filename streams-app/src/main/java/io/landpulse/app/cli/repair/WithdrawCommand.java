package io.landpulse.app.cli.repair;

import io.landpulse.app.cli.options.AreaOption;
import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Findings;
import io.landpulse.app.stream.client.ServiceOrders;
import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.WithdrawalJson;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.progress.Counts;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Takes back the observations of a date. */
@Command(
    name = "withdraw",
    description = {
      "Takes back the observations of one date.",
      "It needs a running service, and first waits until that has read all earlier input. The"
          + " results are then as if the observations had never been sent. 'ingest --correct'"
          + " brings a date back.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  landpulse withdraw --config forest.yaml --date 2024-02-02 --wait",
      "  landpulse withdraw --config forest.yaml --date 2024-02-02 --bbox 5.34,49.27,5.36,49.29"
    })
public final class WithdrawCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "The monitor that has the observations. Needed if the settings have several.")
  private @Nullable String monitor;

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Option(
      names = "--date",
      required = true,
      paramLabel = "DATE",
      description = "The date of the observations in UTC, as in 2024-02-02.")
  private String date = "";

  @Option(
      names = "--source",
      paramLabel = "NAME",
      description = "Only the observations that were sent with this source.")
  private @Nullable String source;

  @Option(
      names = "--bbox",
      paramLabel = "W,S,E,N",
      description = "Only the pixels whose centres are in a box, in degrees.")
  private @Nullable String box;

  @Option(names = "--pixel", paramLabel = "ID", description = "Only the pixel with this id.")
  private @Nullable String pixel;

  @Option(
      names = "--revision",
      paramLabel = "N",
      description =
          "The highest revision to take back. Default: the highest that each pixel or block has.")
  private @Nullable Long revision;

  @Option(
      names = "--wait",
      description =
          "Returns once the service has committed the results, and says how many pixels lost a value.")
  private boolean waitForResults;

  @Override
  public Integer call() {
    Settings settings = config.load();
    DateWithdrawal withdrawal = withdrawal(settings.select(monitor).monitor().name());
    PrintWriter err = spec.commandLine().getErr();
    try (Cluster cluster = bootstrap.connect(settings.service().topics());
        ServiceOrders service = new ServiceOrders(cluster, null)) {
      service.withdraw(withdrawal);
      if (waitForResults) {
        report(withdrawal, service.awaitResults(), err);
      } else {
        err.printf("The service is withdrawing %s from monitor %s.%n", date, withdrawal.monitor());
      }
    }
    return 0;
  }

  private DateWithdrawal withdrawal(String name) {
    try {
      DateWithdrawal withdrawal =
          new DateWithdrawal(
              UUID.randomUUID().toString(),
              name,
              LocalDate.parse(date),
              revision,
              source,
              pixel,
              box == null ? null : WithdrawalJson.box(AreaOption.edges(box)));
      withdrawal.check();
      return withdrawal;
    } catch (DateTimeParseException e) {
      throw Failure.badInput("--date " + date + " is not a date as in 2024-02-02");
    } catch (InvalidEventException e) {
      throw Failure.badInput("--" + e.getMessage());
    }
  }

  private void report(DateWithdrawal withdrawal, Findings findings, PrintWriter err) {
    long pixels = findings.total(Finding.Kind.WITHDRAWN);
    err.printf(
        "Withdrew %s from monitor %s: %s lost a value.%n",
        date, withdrawal.monitor(), Counts.count(pixels, "pixel"));
    if (pixels == 0) {
      err.println(
          "warning: no pixel had a valid value to lose. Check the date, which is that of the"
              + " observations and not of their calendar step, and any option that narrows it.");
    }
    findings.warnings().forEach(warning -> err.println("warning: " + warning));
    findings.requireNoFailure(withdrawal.monitor());
  }
}
