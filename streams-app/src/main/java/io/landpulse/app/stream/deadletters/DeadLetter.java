package io.landpulse.app.stream.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.Topics;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * One record of the dead-letter topic. Any client may have written it, so nothing in it is trusted.
 */
public record DeadLetter(ConsumerRecord<byte[], byte[]> record) {
  // JSON allows these characters, but they can steer a terminal or reorder its text.
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  public String reason() {
    return Objects.requireNonNullElse(header(HeaderNames.REASON), "");
  }

  /** One line of JSON. */
  public String line(boolean resent) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("offset", record.offset())
        .put("time", Instant.ofEpochMilli(record.timestamp()).toString())
        .put("reason", reason())
        .put("message", Objects.requireNonNullElse(header(HeaderNames.MESSAGE), ""));
    ObjectNode origin = json.putObject("origin");
    String topic = header(HeaderNames.ORIGIN_TOPIC);
    if (topic != null) {
      origin.put("topic", topic);
    }
    putNumber(origin, "partition", header(HeaderNames.ORIGIN_PARTITION));
    putNumber(origin, "offset", header(HeaderNames.ORIGIN_OFFSET));
    json.put("resent", resent);
    String truncated = header(HeaderNames.TRUNCATED);
    if (truncated != null) {
      json.put("truncated", truncated);
    }
    putBytes(json, "key", record.key());
    putBytes(json, "value", record.value());
    ArrayNode headers = json.putArray("headers");
    ownHeaders()
        .forEach(h -> putBytes(headers.addObject().put("name", h.key()), "value", h.value()));
    return UNSAFE
        .matcher(json.toString())
        .replaceAll(found -> Matcher.quoteReplacement(escaped(found.group())));
  }

  /** Why it cannot be sent again, or null if it can. */
  public @Nullable String obstacle(Topics topics) {
    if (header(HeaderNames.TRUNCATED) != null) {
      return "it was truncated; the whole record is at its origin";
    }
    String origin = header(HeaderNames.ORIGIN_TOPIC);
    return topics.observations().equals(origin) || topics.blocks().equals(origin)
        ? null
        : "it came from neither " + topics.observations() + " nor " + topics.blocks();
  }

  /** The record as it was first sent, with the time of sending now. */
  ProducerRecord<byte[], byte[]> original() {
    String topic = Objects.requireNonNull(header(HeaderNames.ORIGIN_TOPIC));
    return new ProducerRecord<>(topic, null, null, record.key(), record.value(), ownHeaders());
  }

  private List<Header> ownHeaders() {
    return Arrays.stream(record.headers().toArray())
        .filter(header -> !HeaderNames.OF_THE_SERVICE.contains(header.key()))
        .toList();
  }

  private @Nullable String header(String name) {
    return HeaderNames.text(record.headers(), name);
  }

  private static void putNumber(ObjectNode json, String field, @Nullable String text) {
    if (text != null && text.matches("[0-9]{1,18}")) {
      json.put(field, Long.parseLong(text));
    }
  }

  private static void putBytes(ObjectNode json, String field, byte @Nullable [] bytes) {
    if (bytes != null) {
      String text = BlockFormat.isBlock(bytes) ? null : text(bytes);
      if (text == null) {
        json.put(field + "Base64", Base64.getEncoder().encodeToString(bytes));
      } else {
        json.put(field, text);
      }
    }
  }

  private static @Nullable String text(byte[] bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private static String escaped(String text) {
    return text.chars().mapToObj("\\u%04X"::formatted).collect(Collectors.joining());
  }
}
