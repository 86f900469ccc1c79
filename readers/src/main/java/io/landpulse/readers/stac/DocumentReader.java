package io.landpulse.readers.stac;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.FetchException;
import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.fetch.WebAddresses;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads STAC documents from files and servers. An error's message starts with the place. */
final class DocumentReader {
  static final int WEB_BYTES = 64 << 20;
  private static final long FILE_BYTES = 1L << 30;

  /**
   * A document less its items.
   *
   * @param location where it really came from, after redirects
   */
  record Document(JsonNode json, URI location) {
    List<JsonNode> links(String... relations) {
      List<JsonNode> links = new ArrayList<>();
      for (JsonNode link : json.path("links")) {
        if (List.of(relations).contains(link.path("rel").asText(""))) {
          links.add(link);
        }
      }
      return links;
    }

    URI target(JsonNode link) throws IOException {
      URI target = Hrefs.resolve(location, link.path("href").asText(""));
      requireSafeLink(location, target);
      return target;
    }
  }

  private final Fetcher fetcher;

  DocumentReader(Fetcher fetcher) {
    this.fetcher = fetcher;
  }

  /** As with a redirect, a public server may not send us into a private network. */
  static void requireSafeLink(URI from, URI to) throws IOException {
    if (Hrefs.isWeb(from) && !WebAddresses.mayLead(from, to)) {
      throw new IOException(
          "a public catalogue may not point into a private network, as with " + Hrefs.display(to));
    }
  }

  Document read(DocumentRequest request, Consumer<StacItem> items) throws IOException {
    Fetcher.Response response = Hrefs.isWeb(request.location()) ? fetch(request) : null;
    URI location = response == null ? request.location() : response.uri();
    try (InputStream in =
        response == null ? open(Path.of(location)) : new ByteArrayInputStream(response.body())) {
      return new Document(
          StacJson.read(in, json -> items.accept(new StacItem(json, base(json, location)))),
          location);
    } catch (IOException e) {
      throw new UnusableCatalogueException(Hrefs.display(location) + ": " + why(e));
    }
  }

  private Fetcher.Response fetch(DocumentRequest request) throws IOException {
    try {
      return request.body() == null
          ? fetcher.get(request.location(), request.headers(), WEB_BYTES)
          : fetcher.post(
              request.location(), request.body().toString(), request.headers(), WEB_BYTES);
    } catch (FetchException e) {
      throw e.isTemporary() ? e : new UnusableCatalogueException(DisplayText.reason(e));
    }
  }

  static InputStream open(Path file) throws IOException {
    if (Files.size(file) > FILE_BYTES) {
      throw new IOException("it is larger than 1 GB; split it");
    }
    if (!Files.isRegularFile(file)) {
      throw new IOException("it is not a file");
    }
    return Files.newInputStream(file);
  }

  /**
   * The address that an item's relative hrefs start from. That is where we found the item, unless
   * it came in a server's list or was saved without its assets; then it is the item's self link.
   */
  private static URI base(JsonNode item, URI found) {
    for (JsonNode link : new Document(item, found).links("self")) {
      URI self = Hrefs.web(link.path("href").asText(""));
      if (self != null && !liesAt(item, found, self)) {
        return self;
      }
    }
    return found;
  }

  private static boolean liesAt(JsonNode item, URI found, URI self) {
    if (Hrefs.isWeb(found)) {
      // A mirror keeps the links of the catalogue that it copied.
      return !found.getHost().equalsIgnoreCase(self.getHost());
    }
    for (JsonNode asset : item.path("assets")) {
      try {
        URI location = Hrefs.resolve(found, asset.path("href").asText(""));
        if (!Hrefs.isWeb(location) && Files.exists(Path.of(location))) {
          return true;
        }
      } catch (IOException e) {
        // The bad href is reported later, if a band needs this asset.
      }
    }
    return false;
  }

  /** Says why a file failed. Java's own messages for the common causes give only the path. */
  static String why(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in the place of its folder";
    }
    return e instanceof AccessDeniedException ? "permission denied" : DisplayText.reason(e);
  }
}
