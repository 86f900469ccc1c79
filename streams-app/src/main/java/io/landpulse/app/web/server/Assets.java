package io.landpulse.app.web.server;

import io.landpulse.app.web.http.AccessControl.Right;
import io.landpulse.app.web.http.Routes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The dashboard's files and the API's description. They hold no data, so they need no token. */
final class Assets {
  private static final String DASHBOARD = "/io/landpulse/dashboard/";
  private static final String WEBJARS = "/META-INF/resources/webjars/";
  private static final List<String> OWN =
      List.of(
          "style.css",
          "icon.svg",
          "app.js",
          "api.js",
          "view.js",
          "dom.js",
          "map.js",
          "regions.js",
          "details.js",
          "words.js",
          "chart.js");
  private static final List<String> BUNDLED =
      List.of(
          "leaflet/1.9.4/dist/leaflet.js",
          "leaflet/1.9.4/dist/leaflet.css",
          "uplot/1.6.30/dist/uPlot.iife.min.js",
          "uplot/1.6.30/dist/uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "svg",
          "image/svg+xml",
          "json",
          "application/vnd.oai.openapi+json;version=3.0");

  private Assets() {}

  static void addTo(Routes routes) {
    add(routes, "/", DASHBOARD + "index.html");
    add(routes, "/api/v1/openapi.json", "openapi.json");
    OWN.forEach(name -> add(routes, "/assets/" + name, DASHBOARD + name));
    BUNDLED.forEach(
        path -> add(routes, "/assets" + path.substring(path.lastIndexOf('/')), WEBJARS + path));
  }

  private static void add(Routes routes, String path, String resource) {
    String type =
        Objects.requireNonNull(TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)));
    try (InputStream in =
        Objects.requireNonNull(Assets.class.getResourceAsStream(resource), resource)) {
      byte[] bytes = in.readAllBytes();
      routes.get(path, Right.NONE, request -> request.contentType(type).result(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
