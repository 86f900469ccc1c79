package io.landpulse.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.web.http.JsonReplies;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;

/** A client of one instance on loopback, with a token or null. */
public record Api(String url, String token) {
  public static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public HttpRequest.Builder request(String path) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path));
    return token == null ? request : request.header("Authorization", "Bearer " + token);
  }

  public HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return CLIENT.send(request(path).build(), HttpResponse.BodyHandlers.ofString());
  }

  public HttpResponse<String> post(String type, String body)
      throws IOException, InterruptedException {
    return post("/api/v1/observations", type, body);
  }

  public HttpResponse<String> withdraw(String body) throws IOException, InterruptedException {
    return post("/api/v1/withdrawals", "application/json", body);
  }

  private HttpResponse<String> post(String path, String type, String body)
      throws IOException, InterruptedException {
    return CLIENT.send(
        request(path)
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  public JsonNode json(String path) throws IOException, InterruptedException {
    HttpResponse<String> answer = get(path);
    assertThat(answer.statusCode()).as(path + " " + answer.body()).isEqualTo(200);
    return JsonReplies.JSON.readTree(answer.body());
  }

  /** The properties of every feature, following the links from page to page. */
  public List<JsonNode> features(String collection, String query)
      throws IOException, InterruptedException {
    List<JsonNode> all = new ArrayList<>();
    for (String path = "/features/collections/" + collection + "/items?" + query; path != null; ) {
      JsonNode page = json(path);
      page.get("features").forEach(feature -> all.add(feature.get("properties")));
      path = null;
      for (JsonNode link : page.get("links")) {
        path =
            link.get("rel").asText().equals("next")
                ? link.get("href").asText().substring(url.length())
                : path;
      }
    }
    return all;
  }
}
