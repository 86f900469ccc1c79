package io.landpulse.readers.stac;

import io.landpulse.readers.fetch.Hrefs;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Follows {@code next} links to the end of one list of items, and passes on each item once. */
final class ItemPages {
  private static final int MOST_WITH_NOTHING_NEW = 100;

  /** Why the list ended. */
  enum End {
    WHOLE,
    TOO_MANY,
    IN_CIRCLES
  }

  private final DocumentReader documents;
  private final Consumer<StacItem> items;
  private final long most;
  private final Set<String> seen = new HashSet<>();

  /** Starts on a list, which is given up if it has over {@code most} items. */
  ItemPages(DocumentReader documents, long most, Consumer<StacItem> items) {
    this.documents = documents;
    this.most = most;
    this.items = items;
  }

  DocumentReader.Document read(DocumentRequest request) throws IOException {
    return documents.read(request, this::offer);
  }

  /** Reads what follows the first page. */
  End follow(DocumentRequest first, DocumentReader.Document firstPage) throws IOException {
    Set<String> asked = new HashSet<>(Set.of(Fingerprint.of(List.of(first))));
    DocumentReader.Document page = firstPage;
    long matched = -1;
    int idle = 0;
    while (true) {
      if (!page.json().has("features")) {
        throw new IOException(Hrefs.display(page.location()) + ": it is not a list of items");
      }
      matched = page.json().path("context").path("matched").asLong(matched);
      matched = page.json().path("numberMatched").asLong(matched);
      if (seen.size() > most || matched > most) {
        return End.TOO_MANY;
      }
      // An empty page is not the end: servers filter after paging.
      DocumentRequest next = DocumentRequest.next(page, first);
      if (next == null) {
        return End.WHOLE;
      }
      if (!asked.add(Fingerprint.of(List.of(next))) || idle >= MOST_WITH_NOTHING_NEW) {
        return matched >= 0 && seen.size() >= matched ? End.WHOLE : End.IN_CIRCLES;
      }
      int before = seen.size();
      page = read(next);
      idle = seen.size() > before ? 0 : idle + 1;
    }
  }

  int count() {
    return seen.size();
  }

  private void offer(StacItem item) {
    if (seen.size() <= most && seen.add(item.identity())) {
      items.accept(item);
    }
  }
}
