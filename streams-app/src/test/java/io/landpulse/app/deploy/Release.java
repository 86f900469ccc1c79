package io.landpulse.app.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.marcnuri.helm.Helm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** What {@code helm template} gives, and what a kubelet would make of a pod in it. */
final class Release {
  static final Path CHART = Container.CHECKOUT.resolve("helm");

  private static final Pattern REFERENCE = Pattern.compile("\\$\\$|\\$\\((\\w+)\\)");

  final List<JsonNode> objects;

  /** By NAME/KEY. A test adds those that the chart expects to exist. */
  final Map<String, String> secrets = new HashMap<>();

  Release(String name, Path values) {
    objects =
        documents(
            new Helm(CHART)
                .template()
                .withName(name)
                .withNamespace("earth")
                .withValuesFile(values)
                .call());
  }

  static List<JsonNode> documents(String yaml) {
    LoaderOptions strict = new LoaderOptions();
    strict.setAllowDuplicateKeys(false);
    List<JsonNode> all = new ArrayList<>();
    for (Object document : new Yaml(strict).loadAll(yaml)) {
      if (document != null) {
        all.add(new ObjectMapper().valueToTree(document));
      }
    }
    return all;
  }

  List<JsonNode> all(String kind) {
    return objects.stream().filter(object -> object.get("kind").asText().equals(kind)).toList();
  }

  JsonNode one(String kind) {
    assertThat(all(kind)).as(kind).hasSize(1);
    return all(kind).get(0);
  }

  JsonNode named(String kind, String name) {
    return all(kind).stream()
        .filter(object -> object.at("/metadata/name").asText().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + kind + " " + name));
  }

  /** The first pod of a StatefulSet or Deployment, not yet started. */
  Container pod(JsonNode workload, Path folder, Map<String, String> addresses) throws IOException {
    String name = workload.at("/metadata/name").asText() + "-0";
    JsonNode spec = workload.at("/spec/template/spec/containers/0");
    Container container = new Container(folder.resolve(name), addresses);
    for (JsonNode variable : spec.get("env")) {
      JsonNode secret = variable.at("/valueFrom/secretKeyRef");
      String value;
      if (variable.has("value")) {
        value = expand(variable.get("value"), container.env);
      } else if (secret.isObject()) {
        value = secrets.get(secret.get("name").asText() + "/" + secret.get("key").asText());
        if (value == null && secret.path("optional").asBoolean()) {
          continue;
        }
      } else {
        value = Map.of("metadata.name", name).get(variable.findValue("fieldPath").asText());
      }
      assertThat(value).as("the value of %s", variable).isNotNull();
      container.env.put(variable.get("name").asText(), value);
    }
    spec.get("args").forEach(arg -> container.args.add(expand(arg, container.env)));
    for (JsonNode mount : spec.get("volumeMounts")) {
      mount(volume(workload, mount.get("name")), mount.get("mountPath").asText(), container);
    }
    return container;
  }

  private static JsonNode volume(JsonNode workload, JsonNode name) {
    List<JsonNode> volumes = new ArrayList<>();
    workload.at("/spec/template/spec/volumes").forEach(volumes::add);
    workload.at("/spec/volumeClaimTemplates").forEach(claim -> volumes.add(claim.get("metadata")));
    volumes.removeIf(volume -> !volume.get("name").equals(name));
    assertThat(volumes).as("volumes named %s", name).hasSize(1);
    return volumes.get(0);
  }

  private void mount(JsonNode volume, String at, Container container) throws IOException {
    Files.createDirectories(container.path(at));
    if (volume.has("configMap")) {
      JsonNode files = named("ConfigMap", volume.at("/configMap/name").asText()).get("data");
      for (Map.Entry<String, JsonNode> file : files.properties()) {
        container.write(at + "/" + file.getKey(), file.getValue().asText());
      }
    }
    for (JsonNode item : volume.at("/secret/items")) {
      String key = volume.at("/secret/secretName").asText() + "/" + item.get("key").asText();
      container.write(at + "/" + item.get("path").asText(), secrets.get(key));
    }
  }

  private static String expand(JsonNode text, Map<String, String> env) {
    assertThat(text.isTextual()).as("%s is a string, as Kubernetes demands", text).isTrue();
    return REFERENCE
        .matcher(text.asText())
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(1) == null
                        ? "$"
                        : env.getOrDefault(found.group(1), found.group())));
  }
}
