package io.landpulse.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.cli.alerts.AlertsCommand;
import io.landpulse.app.cli.deadletters.DeadLettersCommand;
import io.landpulse.app.cli.demo.DemoCommand;
import io.landpulse.app.cli.evaluate.EvaluateCommand;
import io.landpulse.app.cli.export.ExportCommand;
import io.landpulse.app.cli.ingest.IngestCommand;
import io.landpulse.app.cli.repair.RemoveMonitorCommand;
import io.landpulse.app.cli.repair.RepublishCommand;
import io.landpulse.app.cli.repair.WithdrawCommand;
import io.landpulse.app.cli.replay.ReplayCommand;
import io.landpulse.app.cli.serve.ServeCommand;
import io.landpulse.app.cli.simulate.SimulateCommand;
import io.landpulse.app.stream.logging.Logs;
import io.landpulse.app.stream.logging.Secrets;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.failure.OutputClosed;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It lists the commands, and turns their errors into messages and statuses. */
@Command(
    name = "landpulse",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    sortOptions = false,
    sortSynopsis = false,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      IngestCommand.class,
      WithdrawCommand.class,
      AlertsCommand.class,
      DeadLettersCommand.class,
      RepublishCommand.class,
      RemoveMonitorCommand.class,
      ExportCommand.class,
      ReplayCommand.class,
      SimulateCommand.class,
      EvaluateCommand.class,
      CompletionCommand.class,
      HelpCommand.class,
    })
public final class Main {
  private static final int BAD_USAGE = 2;
  private static final int FAILED = 1;

  private Main() {}

  public static void main(String[] args) {
    // Java 17 takes the encoding from the locale, which in a container is often ASCII.
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    PrintWriter out = new PrintWriter(new OutputStreamWriter(new StandardOutput(), UTF_8), true);
    PrintWriter err = Logs.messages(new OutputStreamWriter(System.err, UTF_8));
    Logs.catchUncaught();
    System.exit(run(args, out, err));
  }

  /** Runs one command and returns its exit status. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    return run(commandLine(), args, out, err);
  }

  static int run(CommandLine commands, String[] args, PrintWriter out, PrintWriter err) {
    commands
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
    int status;
    try {
      Logs.check(System.getenv());
      status = execute(commands, args);
    } catch (RuntimeException | OutOfMemoryError e) {
      status = explain(e, err);
    }
    try {
      out.flush();
    } catch (RuntimeException e) {
      status = status == 0 ? explain(e, err) : status;
    }
    err.flush();
    return status;
  }

  static CommandLine commandLine() {
    CommandLine commands = new CommandLine(new Main());
    // Set here, since the commands would inherit these from the annotation.
    commands
        .getCommandSpec()
        .usageMessage()
        .description(
            "Watches each pixel of a satellite time series, and alerts on vegetation disturbance.",
            "")
        .footer(
            "",
            "Start with 'landpulse demo'. 'landpulse COMMAND --help' explains a command.",
            "Data goes to stdout; progress, warnings and errors go to stderr.",
            "Exit status: 0 for success, 2 for bad usage, settings or input, 1 for anything else.");
    return commands;
  }

  private static int execute(CommandLine commands, String[] args) {
    CommandLine.ParseResult parsed = commands.parseArgs(args);
    if (!parsed.hasSubcommand()
        && !parsed.isUsageHelpRequested()
        && !parsed.isVersionHelpRequested()) {
      commands.usage(commands.getErr());
      return BAD_USAGE;
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int explain(Throwable thrown, PrintWriter err) {
    Throwable error =
        thrown instanceof CommandLine.ExecutionException && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    if (error instanceof OutputClosed) {
      return 0;
    }
    if (error instanceof Failure failure) {
      err.println("landpulse: " + failure.getMessage());
      return failure.exitStatus();
    }
    if (error instanceof ParameterException usage) {
      err.println("landpulse: " + usage.getMessage() + System.lineSeparator() + advice(usage));
      return BAD_USAGE;
    }
    if (error instanceof OutOfMemoryError) {
      err.printf(
          "landpulse: out of memory (%s) with a heap of %d MB.%n"
              + "Allow more, as in JAVA_OPTS=-Xmx8g, or give less input at a time.%n",
          error.getMessage(), Runtime.getRuntime().maxMemory() >> 20);
      return FAILED;
    }
    StringWriter trace = new StringWriter();
    error.printStackTrace(new PrintWriter(trace));
    err.printf(
        "landpulse: unexpected error. This is a bug; a report should quote what follows.%n%s",
        Secrets.hide(trace.toString()));
    return FAILED;
  }

  private static String advice(ParameterException usage) {
    String help = "See '" + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help'.";
    List<String> near =
        usage instanceof UnmatchedArgumentException unknown ? unknown.getSuggestions() : List.of();
    return near.isEmpty() ? help : "Did you mean '" + near.get(0) + "'? " + help;
  }
}
