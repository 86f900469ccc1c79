package io.landpulse.readers.stac;

import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.scene.Scene;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The scenes of the items in one period, and what is wrong with the items that gave none. */
final class SceneListing {
  // Within a date the best version comes first, so that a worse one then changes little.
  private static final Comparator<Scene> ORDER =
      Comparator.comparing(Scene::time)
          .thenComparing(Comparator.comparingLong(Scene::revision).reversed())
          .thenComparing(Scene::name);

  private final SceneResolver resolver;
  private final LocalDate from;
  private final LocalDate to;
  private final List<Scene> scenes = new ArrayList<>();
  private final Set<String> broken = new LinkedHashSet<>();

  SceneListing(SceneResolver resolver, LocalDate from, LocalDate to) {
    this.resolver = resolver;
    this.from = from;
    this.to = to;
  }

  void add(StacItem item) {
    try {
      LocalDate date = resolver.date(item);
      if (!date.isBefore(from) && !date.isAfter(to)) {
        Scene scene = resolver.scene(item);
        requireSafeAssets(item, scene);
        scenes.add(scene);
      }
    } catch (IOException e) {
      fault(item.name() + ": " + DisplayText.reason(e));
    }
  }

  private void requireSafeAssets(StacItem item, Scene scene) throws IOException {
    List<Scene.Asset> assets = new ArrayList<>(scene.bands().values());
    if (scene.quality() != null) {
      assets.add(scene.quality().asset());
    }
    for (Scene.Asset asset : assets) {
      if (!resolver.isUsersServer(asset.location())) {
        DocumentReader.requireSafeLink(item.base(), asset.location());
      }
    }
  }

  void fault(String nameAndReason) {
    broken.add(nameAndReason);
  }

  /** Oldest first. */
  List<Scene> scenes() {
    return scenes.stream().sorted(ORDER).toList();
  }

  List<String> broken() {
    return List.copyOf(broken);
  }
}
