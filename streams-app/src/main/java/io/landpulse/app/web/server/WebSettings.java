package io.landpulse.app.web.server;

import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.web.http.HttpSettings;
import io.landpulse.app.web.webhook.WebhookSettings;
import java.util.List;

/**
 * What the web layer needs of the settings file.
 *
 * @param host the address on which HTTP listens
 */
public record WebSettings(
    String host, HttpSettings http, List<WebhookSettings> webhooks, ServedMonitors served) {}
