package io.landpulse.app.cli.settings;

import io.landpulse.app.stream.settings.SettingsText;
import io.landpulse.model.failure.Failure;
import java.io.StringReader;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.reader.StreamReader;

/** Parses YAML into nodes, and words the parser's errors for someone who typed the file. */
final class YamlSyntax {

  private static final Pattern NO_BREAK_SPACE = Pattern.compile("( *|[^#'\"]*:)\u00A0");

  private YamlSyntax() {}

  /** The one document of the text, or null if there is none. */
  static @Nullable Node compose(String given, String origin) {
    String text = given.startsWith("\uFEFF") ? given.substring(1) : given;
    List<String> lines = text.lines().toList();
    checkCharacters(lines, origin);
    LoaderOptions limits = new LoaderOptions();
    limits.setCodePointLimit(SettingsText.MAX_BYTES);
    limits.setNestingDepthLimit(YamlTree.MAX_DEPTH);
    // YamlTree bounds what the aliases expand to, which is what costs memory.
    limits.setMaxAliasesForCollections(Integer.MAX_VALUE);
    try {
      Node found = null;
      for (Node document : new Yaml(limits).composeAll(new StringReader(text))) {
        if (document instanceof ScalarNode scalar && scalar.getValue().isEmpty()) {
          continue;
        }
        if (found != null) {
          throw Failure.badInput(
              "%s:%d: a second document starts here; remove the '---' above it"
                  .formatted(origin, document.getStartMark().getLine() + 1));
        }
        found = document;
      }
      return found;
    } catch (MarkedYAMLException e) {
      throw explain(e, lines, origin);
    } catch (YAMLException e) {
      String problem = String.valueOf(e.getMessage());
      throw Failure.badInput(
          problem.startsWith("Nesting Depth")
              ? origin + ": is nested over " + YamlTree.MAX_DEPTH + " levels deep"
              : origin + ": is not valid YAML: " + problem);
    }
  }

  private static void checkCharacters(List<String> lines, String origin) {
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      String place = origin + ":" + (i + 1) + ": ";
      int bad = line.codePoints().filter(c -> !StreamReader.isPrintable(c)).findFirst().orElse(-1);
      if (bad >= 0) {
        throw Failure.badInput(
            place + "has the control character U+%04X; is this a text file?".formatted(bad));
      }
      // Text copied from a web page has these. YAML would read them as part of a key.
      if (NO_BREAK_SPACE.matcher(line).lookingAt()) {
        throw Failure.badInput(place + "has no-break spaces; use plain spaces");
      }
    }
  }

  private static Failure explain(MarkedYAMLException error, List<String> lines, String origin) {
    Mark mark = error.getProblemMark();
    Mark context = error.getContextMark();
    String problem = String.valueOf(error.getProblem());
    int line = mark.getLine();
    if (problem.contains("(TAB)")) {
      problem = "has a tab; YAML needs spaces";
    } else if (problem.startsWith("could not find expected ':'") && context != null) {
      line = context.getLine();
      problem = "expected 'key: value', with a space after the colon";
    } else if (problem.startsWith("mapping values are not allowed")) {
      problem =
          "a colon is out of place; check the indentation, and that the key on the line before has"
              + " a colon and a space";
    } else if (problem.startsWith("expected <block end>")) {
      problem = "does not fit the lines above; check its indentation, quotes and brackets";
    } else if (context != null && error.getContext() != null) {
      problem =
          "is not valid YAML: %s (%s from line %d)"
              .formatted(problem, error.getContext(), context.getLine() + 1);
    } else {
      problem = "is not valid YAML: " + problem;
    }
    return SettingsErrors.at(origin + ":" + Math.min(line + 1, lines.size()), problem);
  }
}
