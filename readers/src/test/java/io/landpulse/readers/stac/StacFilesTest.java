package io.landpulse.readers.stac;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.testing.TestSettings;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StacFilesTest {
  private static final ReaderSettings NDVI = TestSettings.watching("ndvi");

  @TempDir Path directory;

  private Path write(String name, Object text) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    return Files.writeString(directory.resolve(name), text.toString());
  }

  private static ObjectNode catalogue(String... hrefs) {
    ObjectNode catalogue = Items.json("{type: 'Catalog', links: []}");
    for (String href : hrefs) {
      catalogue.withArray("/links").addObject().put("rel", "child").put("href", href);
    }
    return catalogue;
  }

  private static ObjectNode at(String id, String href) {
    ObjectNode item = Items.plain(id, "2020-01-01");
    Items.asset(item, "ndvi").put("href", href);
    return item;
  }

  private static URI location(Scene scene) {
    return scene.bands().get("ndvi").location();
  }

  @Test
  void aCatalogueIsWalkedByRelativeLinksPastCyclesAndDeadEnds() throws IOException {
    Path root =
        write("catalog.json", catalogue("./my year/c.json", "gone.json", "b.json", "b.json"));
    write(
        "my year/c.json", catalogue("../catalog.json", "a #1.json", "../my%20year/a%20%231.json"));
    write("my year/a #1.json", Items.plain("a", "2021-01-01"));
    write("b.json", Items.plain("b", "2022-01-01"));
    StacFiles.Contents found = StacFiles.read(root, NDVI, null);
    assertThat(found.scenes()).extracting(Scene::name).containsExactly("a", "b");
    assertThat(Path.of(location(found.scenes().get(0))))
        .isEqualTo(directory.resolve("my year/ndvi.tif"));
    assertThat(found.broken()).containsExactly(directory.resolve("gone.json") + ": no such file");
  }

  @Test
  void itemsAreReadAsPeopleSaveThem() throws IOException {
    String a = Items.plain("a", "2021-01-01").toPrettyString();
    String b = Items.plain("b", "2021-01-02").toString().replace("T10:00:00Z", " 01:00:00+02:00");
    String list = "{\"features\": [%s, %s], \"x\": NaN, \"type\": \"FeatureCollection\"}";
    for (Path file :
        List.of(
            write("marked", "\uFEFF" + list.formatted(a, b)),
            write("lines.ndjson", a.replaceAll("\\R", "") + "\r\n" + b + "\r\n"),
            Files.writeString(directory.resolve("wide.geojson"), list.formatted(a, b), UTF_16))) {
      assertThat(StacFiles.isStac(file)).isTrue();
      assertThat(StacFiles.read(file, NDVI, null).scenes())
          .extracting(scene -> scene.name() + " " + scene.time())
          .containsExactlyInAnyOrder("a 2021-01-01", "b 2021-01-01");
    }
    assertThat(StacFiles.isStac(write("t.jsonl", "{\"pixel\": \"a\", \"type\": \"oak\"}")))
        .isFalse();
    assertThat(StacFiles.isStac(write("t.csv", "pixel,time,ndvi\n"))).isFalse();
  }

  @Test
  void brokenItemsAreNamedAndThoseOffTheAreaLeftOut() throws IOException {
    ObjectNode far = Items.plain("far", "2020-01-01");
    far.putArray("bbox").add(20).add(50).add(0).add(21).add(51).add(9);
    ObjectNode all = Items.json("{type: 'FeatureCollection'}");
    all.putArray("features")
        .add(far)
        .add(Items.plain("odd", "2020-02-30"))
        .add(at("good", "a.tif"));
    StacFiles.Contents found =
        StacFiles.read(write("all.json", all), NDVI, Area.ofBox(5, 50, 6, 51));
    assertThat(found.scenes()).extracting(Scene::name).containsExactly("good");
    assertThat(found.broken()).singleElement().asString().startsWith("odd: its time, '2020-02-30");
  }

  @Test
  void documentsBeyondTheLimitsAreRefused() throws IOException {
    assertRefused("{\"links\": " + "[".repeat(100), "deeper than 64");
    assertRefused("{\"features\": [[" + "[],".repeat(1_100_000) + "[]]]}", "2,000,000 JSON tokens");
    assertRefused("{\"features\": [\n{\"id\": ", "cut short, at line 2");
    assertRefused("{\"features\": [", "cut short");
    assertRefused("{\"name\": 1}", "not a STAC item");
    for (int i = 0; i < 40; i++) {
      write(i + ".json", catalogue((i + 1) + ".json"));
    }
    assertThat(StacFiles.read(directory.resolve("0.json"), NDVI, null).broken())
        .singleElement()
        .asString()
        .contains("32.json", "more than 32 links deep");
  }

  private void assertRefused(String text, String reason) throws IOException {
    Path file = write("bad.json", text);
    assertThatThrownBy(() -> StacFiles.read(file, NDVI, null))
        .isInstanceOf(Failure.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(reason);
  }

  @Test
  void aRemoteDocumentNeverLeadsToALocalFile() throws IOException {
    Path local = write("local.json", Items.plain("local", "2020-01-01"));
    String uri = local.toUri().toString();
    List<String> refused =
        List.of(
            uri, "FILE:" + local, "file://127.0.0.1" + local, "jar:" + uri + "!/a", "C:\\a.tif");
    List<String> kept = List.of(local.toString(), "../../../.." + local, "/vsizip/" + local);
    try (LoopbackCatalogue server = new LoopbackCatalogue()) {
      ObjectNode all = Items.json("{type: 'FeatureCollection'}");
      refused.forEach(href -> all.withArray("/features").add(at(href, href)));
      kept.forEach(href -> all.withArray("/features").add(at(href, href)));
      ObjectNode posing = at("posing", "local.json");
      posing.putArray("links").addObject().put("rel", "self").put("href", uri);
      all.withArray("/features").add(posing);
      server.put("/a/all.json", all);
      server.redirects.put("/a/moved.json", uri);
      server.put("/a/root.json", catalogue("all.json", "moved.json", uri, local.toString()));
      // Reached from a local catalogue, which passes on none of its rights.
      Path root = write("root.json", catalogue(server.url("/a/root.json").toString()));

      StacFiles.Contents found = StacFiles.read(root, NDVI, null);

      assertThat(found.scenes())
          .hasSize(kept.size() + 1)
          .allMatch(scene -> location(scene).toString().startsWith(server.url("/").toString()));
      assertThat(found.broken()).hasSize(refused.size() + 3);
    }
  }

  @Test
  void relativeLinksStartFromWhereARedirectLed() throws IOException {
    try (LoopbackCatalogue server = new LoopbackCatalogue()) {
      server.redirects.put("/latest", "/v2/item.json");
      server.put("/v2/item.json", at("a", "b 1.tif"));
      assertThat(location(StacFiles.read(server.url("/latest"), NDVI, null).scenes().get(0)))
          .isEqualTo(server.url("/v2/b%201.tif"));
    }
  }
}
