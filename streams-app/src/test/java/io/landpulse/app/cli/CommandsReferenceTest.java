package io.landpulse.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Generated;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The reference of the commands says what their {@code --help} says. */
class CommandsReferenceTest {
  private final StringBuilder page = new StringBuilder();

  @Test
  void thePageIsCurrent() throws IOException {
    describeCommandsOf(Main.commandLine());
    Generated.assertPage("docs/reference/commands.md", page.toString());
  }

  private void describeCommandsOf(CommandLine parent) {
    for (CommandLine command : parent.getSubcommands().values()) {
      if (!command.getCommandSpec().helpCommand()) {
        describe(command.getCommandSpec());
        describeCommandsOf(command);
      }
    }
  }

  private void describe(CommandSpec command) {
    String name = command.qualifiedName().replaceFirst("landpulse ", "");
    page.append("\n## `%s`\n\n".formatted(name));
    page.append(prose(name, command.usageMessage().description())).append('\n');
    List<String> examples =
        Stream.of(command.usageMessage().footer())
            .filter(line -> line.startsWith("  "))
            .map(line -> line.substring(2).replace("%%", "%"))
            .toList();
    if (!examples.isEmpty()) {
      page.append("\n```sh\n").append(String.join("\n", examples)).append("\n```\n");
    }
    List<ArgSpec> arguments =
        command.args().stream().filter(arg -> !arg.hidden() && !isHelp(arg)).toList();
    if (!arguments.isEmpty()) {
      page.append("\n| Argument | Meaning |\n|---|---|\n");
    }
    for (ArgSpec argument : arguments) {
      String required = argument.required() ? " Required." : "";
      String meaning = prose(name + " " + usage(argument), argument.description());
      page.append("| `%s` | %s%s |\n".formatted(usage(argument), meaning, required));
    }
  }

  private static boolean isHelp(ArgSpec argument) {
    return argument instanceof OptionSpec option && (option.usageHelp() || option.versionHelp());
  }

  private static String usage(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      return option.longestName() + (option.arity().max() == 0 ? "" : " " + option.paramLabel());
    }
    return argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
  }

  private static String prose(String subject, String[] lines) {
    // Picocli takes each line as a format, in which %% stands for a percent sign.
    String text =
        String.join(" ", lines)
            .replace("%%", "%")
            .replace("%n", " ")
            .replaceAll("\\s+", " ")
            .strip();
    assertThat(text).as("the description of %s", subject).isNotEmpty();
    return Generated.escaped(text);
  }
}
