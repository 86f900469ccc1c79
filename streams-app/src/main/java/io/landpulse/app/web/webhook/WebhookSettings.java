package io.landpulse.app.web.webhook;

import io.landpulse.app.stream.notices.Notices;
import io.landpulse.app.web.http.SecretSource;
import io.landpulse.model.settings.Options;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One receiver of notices.
 *
 * @param monitors empty for all
 */
public record WebhookSettings(
    String name, URI url, SecretSource secret, List<String> events, List<String> monitors) {

  public static List<WebhookSettings> readAll(Options root, Path folder) {
    List<WebhookSettings> hooks = new ArrayList<>();
    root.sections(
            "webhooks",
            "Where to post news of patches and warning levels: one entry per receiver, under a name you pick.")
        .forEach((name, section) -> hooks.add(read(name, section, folder)));
    return hooks;
  }

  public static WebhookSettings read(String name, Options hook, Path folder) {
    String url = hook.optionalText("url", "The http or https address to post to.");
    String variable = "LANDPULSE_WEBHOOK_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
    SecretSource secret =
        SecretSource.read(
            hook,
            "secretFile",
            variable,
            folder,
            "A file with the key that signs. Default: LANDPULSE_WEBHOOK_NAME in the environment.");
    List<String> events = hook.texts("events", Notices.TYPES, "The kinds of notice to post.");
    List<String> monitors =
        hook.texts("monitors", List.of(), "Only notices of these monitors; by default all.");
    hook.finish();
    if (!name.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,63}")) {
      throw hook.refuse("a webhook's name has up to 64 letters, digits, '_' or '-'");
    }
    if (events.isEmpty() || !Notices.TYPES.containsAll(events)) {
      throw hook.refuse("events", "needs some of " + String.join(", ", Notices.TYPES));
    }
    try {
      URI address = new URI(url == null ? "" : url);
      if (List.of("http", "https").contains(String.valueOf(address.getScheme()))
          && address.getHost() != null
          && address.getUserInfo() == null) {
        return new WebhookSettings(name, address, secret, events, monitors);
      }
    } catch (URISyntaxException e) {
      // The message below does not quote the address, which may hold a secret.
    }
    throw hook.refuse("url", "needs an http or https address, with no user name in it");
  }
}
