package io.landpulse.schemas;

import java.util.regex.Pattern;

/** The names of one deployment's topics, which share a prefix. */
public record Topics(String prefix) {
  public static final String DEFAULT_PREFIX = "landpulse";

  private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

  /** Throws {@link IllegalArgumentException} for a prefix that Kafka would not accept. */
  public Topics {
    if (!PREFIX.matcher(prefix).matches()) {
      throw new IllegalArgumentException(
          "'%s' cannot start a topic name; use a letter or digit, then up to 99 letters, digits, dots, hyphens or underscores"
              .formatted(prefix));
    }
  }

  public String observations() {
    return prefix + ".observations";
  }

  public String blocks() {
    return prefix + ".blocks";
  }

  public String patches() {
    return prefix + ".patches";
  }

  public String regions() {
    return prefix + ".regions";
  }

  public String alerts() {
    return prefix + ".alerts";
  }

  public String deadLetters() {
    return prefix + ".dead-letters";
  }

  /** Internal: observations on their way to their pixel's partition, and control records. */
  public String rerouted() {
    return prefix + ".rerouted";
  }

  /**
   * Internal: alerts and counts on their way to the task that makes patches or summaries of them.
   */
  public String gathered() {
    return prefix + ".gathered";
  }

  /** Internal: what the webhooks are to post. */
  public String notices() {
    return prefix + ".notices";
  }

  /** Internal: the service's answers to senders that wait for their results. */
  public String progress() {
    return prefix + ".progress";
  }

  /** Internal: the grids that monitors have had, and how far dead letters were sent again. */
  public String notes() {
    return prefix + ".notes";
  }

  /** The service's consumer group, which is also its Kafka Streams application id. */
  public String group() {
    return prefix + ".service";
  }
}
