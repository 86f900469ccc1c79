package io.landpulse.readers.stac;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A STAC API, token endpoint and file server on loopback. It lists the newest item first. */
public final class LoopbackCatalogue implements AutoCloseable {
  /** The ways in which servers link to the next page. */
  public enum Paging {
    GET,
    POST_BODY,
    POST_MERGE,
    POST_HEADER
  }

  /** The ways in which a request can go wrong. */
  public enum Fault {
    BUSY,
    CUT,
    EMPTY_PAGE
  }

  private record Planned(String path, AtomicInteger after, Fault fault) {}

  public final List<ObjectNode> items = new CopyOnWriteArrayList<>();
  public final Map<String, byte[]> files = new ConcurrentHashMap<>();
  public final Map<String, String> redirects = new ConcurrentHashMap<>();
  public final List<String> requests = new CopyOnWriteArrayList<>();
  public final List<Fault> happened = new CopyOnWriteArrayList<>();
  public final AtomicInteger tokens = new AtomicInteger();
  public volatile Paging paging = Paging.POST_MERGE;
  public volatile int pageSize = 4;
  public volatile boolean down;
  public volatile boolean needsToken;
  public volatile boolean cameBackEarly;
  public volatile Instant tokenExpiry = Instant.now().plusSeconds(3600);
  public volatile Consumer<ObjectNode> editPage = page -> {};

  private final List<Planned> planned = new CopyOnWriteArrayList<>();
  private final Map<String, Long> notBefore = new ConcurrentHashMap<>();
  private final HttpServer server;

  public LoopbackCatalogue() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  public URI url(String path) {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path);
  }

  /** Spoils one request for a path that starts so, after letting some pass. */
  public void fail(String path, int after, Fault fault) {
    planned.add(new Planned(path, new AtomicInteger(after), fault));
  }

  public void put(String path, Object text) {
    files.put(path, text.toString().getBytes(UTF_8));
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      byte[] sent = exchange.getRequestBody().readAllBytes();
      requests.add(path);
      Long due = notBefore.remove(path);
      cameBackEarly |= due != null && System.nanoTime() - due < 0;
      Fault fault = fault(path);
      if (down) {
        answer(exchange, 503, new byte[0], null);
      } else if (fault == Fault.BUSY) {
        notBefore.put(path, System.nanoTime() + 1_000_000_000L);
        exchange.getResponseHeaders().add("Retry-After", "1");
        answer(exchange, 429, new byte[0], null);
      } else if (redirects.containsKey(path)) {
        exchange.getResponseHeaders().add("Location", redirects.get(path));
        answer(exchange, 302, new byte[0], null);
      } else if (path.equals("/v1")) {
        answer(exchange, landing(), fault);
      } else if (path.equals("/v1/search") || path.equals("/v1/collections/c/items")) {
        answer(exchange, search(exchange, sent, fault == Fault.EMPTY_PAGE), fault);
      } else if (path.startsWith("/token/account/")) {
        ObjectNode token =
            Items.json("{}").put("token", "sp=r&sig=s%2B" + tokens.incrementAndGet());
        answer(exchange, token.put("msft:expiry", tokenExpiry.toString()), fault);
      } else {
        file(exchange, files.get(path), fault);
      }
    }
  }

  private Fault fault(String path) {
    for (Planned plan : planned) {
      if (path.startsWith(plan.path()) && plan.after().getAndDecrement() == 0) {
        happened.add(plan.fault());
        return plan.fault();
      }
    }
    return null;
  }

  private ObjectNode landing() {
    String post =
        paging == Paging.GET ? "" : ", {rel: 'search', href: '/v1/search', method: 'POST'}";
    return Items.json(
        "{type: 'Catalog', links: [{rel: 'search', href: '%s'}%s]}"
            .formatted(url("/v1/search"), post));
  }

  private ObjectNode search(HttpExchange exchange, byte[] sent, boolean empty) throws IOException {
    boolean get = exchange.getRequestMethod().equals("GET");
    ObjectNode query = get ? Items.json("{}") : (ObjectNode) StacJson.MAPPER.readTree(sent);
    String raw = exchange.getRequestURI().getRawQuery();
    for (String pair : get ? raw.split("&", -1) : new String[0]) {
      query.put(pair.split("=", 2)[0], URLDecoder.decode(pair.split("=", 2)[1], UTF_8));
    }
    String header = exchange.getRequestHeaders().getFirst("X-Skip");
    int skip = header == null ? query.path("skip").asInt() : Integer.parseInt(header);
    List<ObjectNode> matches = matches(query);
    int end = empty ? skip : Math.min(matches.size(), skip + pageSize);
    ObjectNode page = Items.json("{type: 'FeatureCollection'}");
    page.putArray("features").addAll(matches.subList(Math.min(skip, end), end));
    ArrayNode links = page.putArray("links");
    if (end < matches.size()) {
      ObjectNode next = links.addObject().put("rel", "next").put("href", "search");
      // A page's token differs from the last one's even where the page was empty.
      ObjectNode step = Items.json("{}").put("skip", end).put("token", requests.size());
      if (get) {
        String rest = raw.replaceFirst("&skip=.*", "");
        next.put("href", "?" + rest + "&skip=" + end + "&token=" + requests.size());
      } else if (paging == Paging.POST_HEADER) {
        next.put("method", "POST").put("merge", true).putObject("headers").put("X-Skip", "" + end);
      } else if (paging == Paging.POST_MERGE) {
        next.put("method", "POST").put("merge", true).set("body", step);
      } else {
        next.put("method", "POST").set("body", query.setAll(step));
      }
    }
    editPage.accept(page);
    return page;
  }

  private List<ObjectNode> matches(ObjectNode query) {
    String[] period = query.required("datetime").asText().split("/", 2);
    JsonNode collections = query.path("collections");
    String collection = (collections.isArray() ? collections.get(0) : collections).asText();
    query.required("bbox");
    return items.stream()
        .filter(
            item -> !item.has("collection") || item.path("collection").asText().equals(collection))
        .filter(item -> !time(item, "end_datetime").isBefore(Instant.parse(period[0])))
        .filter(item -> !time(item, "start_datetime").isAfter(Instant.parse(period[1])))
        .sorted(Comparator.comparing((ObjectNode item) -> time(item, "start_datetime")).reversed())
        .toList();
  }

  private static Instant time(ObjectNode item, String edge) {
    JsonNode properties = item.path("properties");
    return Instant.parse(properties.path(properties.has(edge) ? edge : "datetime").asText());
  }

  private void file(HttpExchange exchange, byte[] bytes, Fault fault) throws IOException {
    String range = exchange.getRequestHeaders().getFirst("Range");
    String signed = "sp=r&sig=s%2B" + tokens.get();
    if (bytes == null) {
      answer(exchange, 404, new byte[0], null);
    } else if (needsToken && !signed.equals(exchange.getRequestURI().getRawQuery())) {
      answer(exchange, 403, new byte[0], null);
    } else if (range == null) {
      answer(exchange, 200, bytes, fault);
    } else {
      String[] ends = range.substring("bytes=".length()).split("-", 2);
      int first = Integer.parseInt(ends[0]);
      int last = Math.min(bytes.length - 1, Integer.parseInt(ends[1]));
      exchange
          .getResponseHeaders()
          .add("Content-Range", "bytes " + first + "-" + last + "/" + bytes.length);
      answer(exchange, 206, Arrays.copyOfRange(bytes, first, last + 1), fault);
    }
  }

  private static void answer(HttpExchange exchange, JsonNode json, Fault fault) throws IOException {
    answer(exchange, 200, json.toString().getBytes(UTF_8), fault);
  }

  private static void answer(HttpExchange exchange, int status, byte[] body, Fault fault)
      throws IOException {
    // Or Nagle's algorithm costs 40 ms a request.
    exchange.getResponseHeaders().add("Connection", "close");
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    if (fault == Fault.CUT) {
      exchange.getResponseBody().write(body, 0, body.length / 2);
      exchange.getResponseBody().flush();
      throw new IOException("the server drops the connection");
    }
    if (body.length > 0) {
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
