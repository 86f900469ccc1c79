package io.landpulse.readers.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.landpulse.readers.fetch.Fetcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A server on loopback that gives scripted answers first, and then its usual one. */
public final class WebServer implements AutoCloseable {
  /** Three attempts, with next to no wait between them. */
  public static final Fetcher QUICK =
      new Fetcher(
          new Fetcher.RetryPolicy(
              3, Duration.ofMillis(1), Duration.ofSeconds(5), Duration.ofSeconds(30)));

  public final List<HttpExchange> requests = new CopyOnWriteArrayList<>();

  private final Queue<HttpHandler> script = new ConcurrentLinkedQueue<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  private volatile HttpHandler usual = answer(404, new byte[0]);

  public WebServer() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange);
          HttpHandler next = script.poll();
          (next == null ? usual : next).handle(exchange);
          exchange.close();
        });
    server.setExecutor(threads);
    server.start();
  }

  public URI uri(String path) {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path);
  }

  public void usually(HttpHandler handler) {
    usual = handler;
  }

  public void next(HttpHandler... handlers) {
    script.addAll(List.of(handlers));
  }

  /** Headers are names and values in turn. */
  public static HttpHandler answer(int status, byte[] body, String... headers) {
    return exchange -> {
      for (int i = 0; i < headers.length; i += 2) {
        exchange.getResponseHeaders().set(headers[i], headers[i + 1]);
      }
      exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    };
  }

  /** Serves a file, by range if one is asked for. */
  public static HttpHandler file(byte[] bytes, String tag) {
    return exchange -> {
      String range = exchange.getRequestHeaders().getFirst("Range");
      if (range == null) {
        answer(200, bytes).handle(exchange);
        return;
      }
      String[] ends = range.split("[=-]", -1);
      int first = Integer.parseInt(ends[1]);
      int last = Math.min(bytes.length - 1, Integer.parseInt(ends[2]));
      String sent = "bytes " + first + "-" + last + "/" + bytes.length;
      answer(206, Arrays.copyOfRange(bytes, first, last + 1), "Content-Range", sent, "ETag", tag)
          .handle(exchange);
    };
  }

  /** Promises a body, and hangs up in the middle of it. */
  public static HttpHandler cut(int status) {
    return exchange -> {
      exchange.sendResponseHeaders(status, 20);
      exchange.getResponseBody().write(new byte[10]);
      exchange.getResponseBody().flush();
      throw new IOException("cut on purpose");
    };
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
