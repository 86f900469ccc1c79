package io.landpulse.app.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.cli.Main;
import io.landpulse.app.testing.Run;
import io.landpulse.schemas.Alert;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Release 1's flags, settings, event fields and columns are all still there. */
class CommandSurfaceTest {
  private final Surface today = new Surface();

  @TempDir Path folder;

  @Test
  void keepsReleaseOnesNames() throws IOException {
    addCommand(new CommandLine(Main.class).getCommandSpec());
    JsonNode settings = schema("settings");
    addSchema("setting $", settings, settings);
    for (String event : List.of("observation", "alert", "patch", "summary")) {
      addSchema("field " + event, schema(event), schema(event));
    }
    addTables();
    today.assertKeeps("command-surface.txt");
  }

  @Test
  void aColumnMayBeAppendedButNotMovedOrRenamed() {
    today.addColumns("report", "pixel,state,kind\n");
    assertThat(today.missing(List.of("columns report pixel,state"))).isEmpty();
    List<String> broken =
        List.of("columns report pixel,kind", "columns report pixel,stat", "flag serve --port");
    assertThat(today.missing(broken)).isEqualTo(broken);
  }

  private void addCommand(CommandSpec command) {
    String name = command.qualifiedName();
    today.add("command " + name);
    for (OptionSpec option : command.options()) {
      for (String flag : option.names()) {
        addArgument("flag " + name + " " + flag, option);
      }
    }
    for (var parameter : command.positionalParameters()) {
      addArgument("argument " + name + " " + (parameter.index().min() + 1), parameter);
    }
    command.subcommands().values().forEach(below -> addCommand(below.getCommandSpec()));
  }

  private void addArgument(String line, ArgSpec argument) {
    today.add(line + (argument.arity().max() == 0 ? " stands alone" : " takes a value"));
    if (argument.isMultiValue()) {
      today.add(line + " may be repeated");
    }
    if (!argument.required()) {
      today.add(line + " may be left out");
    }
  }

  /** Adds the keys that a JSON Schema allows, and the choices of each. */
  private void addSchema(String path, JsonNode schema, JsonNode root) {
    if (schema.has("$ref")) {
      addSchema(path, root.at(schema.get("$ref").asText().substring(1)), root);
    }
    schema.path("enum").forEach(choice -> today.add(path + " = " + choice.asText()));
    for (var property : schema.path("properties").properties()) {
      today.add(path + "." + property.getKey());
      addSchema(path + "." + property.getKey(), property.getValue(), root);
    }
    if (schema.path("additionalProperties").isObject()) {
      addSchema(path + ".NAME", schema.get("additionalProperties"), root);
    }
    for (JsonNode variant : schema.path("allOf")) {
      String method = variant.at("/if/properties/method/const").asText();
      addSchema(path + "(" + method + ")", variant.path("then"), root);
    }
  }

  private void addTables() throws IOException {
    String config = "--config=" + Deployment.writeSettings(folder, "http://127.0.0.1:1");
    Path input = Files.writeString(folder.resolve("pixels.csv"), SampleForest.table());
    Path out = Files.createDirectory(folder.resolve("out"));
    Path report = out.resolve("report.csv");
    run(
        "replay",
        config,
        "--monitor=pixels",
        "--report=" + report,
        "--trace=" + out.resolve("trace.csv"),
        "--forecast=" + out.resolve("forecast.csv"),
        "--export=" + out,
        input);
    today.addFiles("replay", out);

    Path labels = folder.resolve("labels.csv");
    Files.writeString(labels, "pixel,disturbed\np7-0,2020-02-02\np11-0,\n");
    Path curve = folder.resolve("curve.csv");
    today.addColumns(
        "evaluate",
        run("evaluate", config, "--monitor=pixels", "--labels", labels, "--curve", curve, input));
    today.addColumns("evaluate/curve", Files.readString(curve));
    today.addColumns("evaluate/sample", run("evaluate", "sample", "--detector=kalman", report));
    Path counts = folder.resolve("counts.csv");
    Files.writeString(counts, "map,reference,count\na,a,9\na,b,1\nb,a,2\nb,b,8\n");
    today.addColumns(
        "evaluate/area", run("evaluate", "area", "--mapped=a=5", "--mapped=b=50", counts));
    today.addColumns(
        "simulate",
        run("simulate", "--runs=2", "--amplitude=0.1", "--noise=0.01", "--magnitude=0"));
  }

  private static String run(Object... args) {
    Run run = Run.of(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private static JsonNode schema(String name) throws IOException {
    try (InputStream in = Alert.class.getResourceAsStream(name + ".schema.json")) {
      return Deployment.JSON.readTree(in);
    }
  }
}
