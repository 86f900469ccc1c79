package io.landpulse.readers.stac;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.progress.Counts;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Visits every item of a static catalogue, an item collection or a single item. */
final class StaticCatalogueWalker {
  static final int DEPTH = 32;
  static final int MOST = 100_000;

  private record Link(URI target, int depth) {}

  private final ItemPages pages;
  private final Consumer<String> broken;
  private final Set<String> known = new HashSet<>();
  private final Deque<Link> waiting = new ArrayDeque<>();
  private long items;

  /**
   * Starts a walk. A link that leads nowhere is reported to {@code broken}, and the rest are still
   * followed.
   */
  StaticCatalogueWalker(
      DocumentReader documents, Consumer<StacItem> each, Consumer<String> broken) {
    this.broken = broken;
    pages =
        new ItemPages(
            documents,
            MOST,
            item -> {
              items++;
              each.accept(item);
            });
  }

  /**
   * Visits all that a root leads to. Throws if the root cannot be read, or the catalogue is beyond
   * the limits.
   */
  void from(URI root) throws IOException {
    known.add(identity(root));
    visit(new Link(root, 0));
    while (!waiting.isEmpty() && withinLimits()) {
      try {
        visit(waiting.remove());
      } catch (IOException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        broken.accept(DisplayText.reason(e));
      }
    }
    if (!withinLimits()) {
      throw new UnusableCatalogueException(
          "%s: it has more than %s or links; give a part of it, or search it with --stac"
              .formatted(Hrefs.display(root), Counts.count(MOST, "item")));
    }
  }

  private boolean withinLimits() {
    return items <= MOST && known.size() <= MOST;
  }

  private void visit(Link link) throws IOException {
    DocumentRequest request = DocumentRequest.get(link.target());
    DocumentReader.Document document = pages.read(request);
    String place = Hrefs.display(link.target());
    if (document.json().has("features")) {
      // A saved page of a search still has its next link, but the user gave us only the file.
      ItemPages.End end =
          Hrefs.isWeb(link.target()) ? pages.follow(request, document) : ItemPages.End.WHOLE;
      if (end != ItemPages.End.WHOLE) {
        broken.accept(place + ": its pages do not end, so items may be missing");
      }
    } else if (!document.json().path("type").asText("").equals("Feature")) {
      if (!document.json().path("links").isArray()) {
        throw new UnusableCatalogueException(
            place + ": it is not a STAC item, item collection or catalogue");
      }
      queue(document, link.depth() + 1);
    }
  }

  private void queue(DocumentReader.Document catalogue, int depth) {
    for (JsonNode link : catalogue.links("item", "items", "child")) {
      try {
        if (depth > DEPTH) {
          throw new IOException("it lies more than " + DEPTH + " links deep");
        }
        URI target = catalogue.target(link);
        if (withinLimits() && known.add(identity(target))) {
          waiting.add(new Link(target, depth));
        }
      } catch (IOException e) {
        broken.accept(
            "a link in " + Hrefs.display(catalogue.location()) + ": " + DisplayText.reason(e));
      }
    }
  }

  /**
   * Identifies a document, so that it is visited once. Paths are resolved, since a symbolic link
   * can also make a cycle.
   */
  private static String identity(URI location) {
    try {
      return Hrefs.isWeb(location)
          ? location.normalize().toString().replaceFirst("#.*", "")
          : Path.of(location).toRealPath().toString();
    } catch (IOException e) {
      return location.toString();
    }
  }
}
