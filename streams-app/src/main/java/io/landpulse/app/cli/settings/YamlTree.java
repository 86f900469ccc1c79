package io.landpulse.app.cli.settings;

import io.landpulse.model.failure.Failure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * YAML as maps, lists and text, with the line of each key. Scalars stay text, so that a monitor
 * named {@code no} or {@code 010} keeps its name, and no tag ever builds an object.
 */
final class YamlTree {
  static final int MAX_DEPTH = 20;
  static final int MAX_VALUES = 100_000;

  private final String origin;
  private final Map<List<String>, Integer> lines = new HashMap<>();
  private final Map<String, @Nullable Object> root;
  private int values;

  YamlTree(String text, String origin) {
    this.origin = origin;
    Node node = YamlSyntax.compose(text, origin);
    if (node == null) {
      throw Failure.badInput(origin + ": is empty; settings start with 'monitors:'");
    }
    if (!(node instanceof MappingNode mapping)) {
      throw refuse(node, "expected keys and values; settings start with 'monitors:'");
    }
    root = map(mapping, List.of(), 1);
  }

  Map<String, @Nullable Object> root() {
    return root;
  }

  /** "file:line" of a key, or of the nearest key above it that the file has. */
  String place(List<String> path) {
    for (int length = path.size(); length > 0; length--) {
      Integer line = lines.get(path.subList(0, length));
      if (line != null) {
        return origin + ":" + line;
      }
    }
    return origin;
  }

  private @Nullable Object value(Node node, List<String> path, int depth) {
    if (node instanceof MappingNode mapping) {
      return map(mapping, path, depth);
    }
    count(node, depth);
    if (node instanceof SequenceNode sequence) {
      List<@Nullable Object> items = new ArrayList<>();
      sequence.getValue().forEach(item -> items.add(value(item, path, depth + 1)));
      return items;
    }
    return node.getTag().equals(Tag.NULL) ? null : text((ScalarNode) node);
  }

  private String text(ScalarNode node) {
    if (node.getValue().contains("\uFFFD")) {
      throw refuse(node, "has a character that is not valid UTF-8; save the file as UTF-8");
    }
    return node.getValue();
  }

  private Map<String, @Nullable Object> map(MappingNode node, List<String> path, int depth) {
    count(node, depth);
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    Map<String, Integer> own = new HashMap<>();
    List<Node> merged = new ArrayList<>();
    for (NodeTuple entry : node.getValue()) {
      Node keyNode = entry.getKeyNode();
      if (keyNode.getTag().equals(Tag.MERGE)) {
        Node from = entry.getValueNode();
        merged.addAll(from instanceof SequenceNode list ? list.getValue() : List.of(from));
        continue;
      }
      String key = key(entry);
      Integer first = own.put(key, line(keyNode));
      if (first != null) {
        throw refuse(keyNode, "'" + key + "' is given twice; the first is on line " + first);
      }
      List<String> longer = new ArrayList<>(path);
      longer.add(key);
      lines.putIfAbsent(longer, line(keyNode));
      map.put(key, value(entry.getValueNode(), longer, depth + 1));
    }
    for (Node from : merged) {
      if (!(from instanceof MappingNode defaults)) {
        throw refuse(from, "'<<' needs keys and values, or an alias to them");
      }
      map(defaults, path, depth + 1)
          .forEach(
              (key, value) -> {
                if (!map.containsKey(key)) {
                  map.put(key, value);
                }
              });
    }
    return map;
  }

  private String key(NodeTuple entry) {
    if (!(entry.getKeyNode() instanceof ScalarNode scalar)) {
      throw refuse(entry.getKeyNode(), "a key must be a plain name");
    }
    String key = text(scalar);
    if (entry.getValueNode().getTag().equals(Tag.NULL) && scalar.isPlain()) {
      // Both slips are valid YAML inside braces, where they make a key with no value.
      if (key.contains(":") || key.contains("=")) {
        throw refuse(scalar, "'" + key + "' needs a colon and a space, as in 'key: value'");
      }
      if (key.matches("\\d+") && followsComma(scalar)) {
        throw refuse(scalar, "'," + key + "' looks like a decimal comma; write a point, as in 0.5");
      }
    }
    return key;
  }

  private static boolean followsComma(Node node) {
    int at = node.getStartMark().getPointer();
    return at > 0 && node.getStartMark().getBuffer()[at - 1] == ',';
  }

  /** Aliases can repeat a part, or contain themselves, so the limits apply after expansion. */
  private void count(Node node, int depth) {
    if (node.getTag().isSecondary()) {
      throw refuse(node, "the tag " + node.getTag() + " is not supported; quote text with a '!'");
    }
    if (depth > MAX_DEPTH) {
      throw refuse(node, "is nested over " + MAX_DEPTH + " levels deep, or contains itself");
    }
    if (++values > MAX_VALUES) {
      throw refuse(node, "has over " + MAX_VALUES + " values once its aliases are expanded");
    }
  }

  private Failure refuse(Node node, String problem) {
    return SettingsErrors.at(origin + ":" + line(node), problem);
  }

  private static int line(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}
