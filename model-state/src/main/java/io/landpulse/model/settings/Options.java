package io.landpulse.model.settings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One section of settings, read key by key. Each read states the key's default, range and meaning,
 * so a setting is declared once, where it is used. A feature reads all its keys unconditionally and
 * then calls {@link #finish()}, which refuses the rest.
 *
 * <p>Values are maps, lists and scalars; a scalar may be text, as a YAML reader leaves it.
 */
public final class Options {
  private final List<String> path;
  private final Map<String, Object> values = new LinkedHashMap<>();
  private final Map<String, Option> declared = new LinkedHashMap<>();
  private final Map<String, Options> children = new LinkedHashMap<>();
  private final Map<String, Options> named = new LinkedHashMap<>();
  private final Map<String, String> inEffect = new TreeMap<>();

  private Options(List<String> path, Map<?, ?> values) {
    this.path = path;
    values.forEach((key, value) -> this.values.put(String.valueOf(key), value));
  }

  public static Options of(Map<String, ?> values) {
    return new Options(List.of(), values);
  }

  public boolean has(String key) {
    return values.get(key) != null;
  }

  public boolean flag(String key, boolean fallback, String help) {
    String text = scalar(declare(key, Option.Type.FLAG, fallback, help));
    if (text == null) {
      return takesEffect(key, fallback);
    }
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw refuse(key, "'" + text + "' is not true or false");
    }
    return takesEffect(key, text.equalsIgnoreCase("true"));
  }

  public int integer(String key, int fallback, int min, int max, String help) {
    Double value =
        ranged(new Option(key, Option.Type.INTEGER, fallback, min, max, List.of(), help));
    return takesEffect(key, value == null ? fallback : value.intValue());
  }

  public double number(String key, double fallback, double min, double max, String help) {
    Double value = ranged(new Option(key, Option.Type.NUMBER, fallback, min, max, List.of(), help));
    return takesEffect(key, value == null ? fallback : value);
  }

  public @Nullable Double optionalNumber(String key, double min, double max, String help) {
    return mayTakeEffect(
        key, ranged(new Option(key, Option.Type.NUMBER, null, min, max, List.of(), help)));
  }

  public String text(String key, String fallback, String help) {
    String text = scalar(declare(key, Option.Type.TEXT, fallback, help));
    return takesEffect(key, text == null ? fallback : text);
  }

  public @Nullable String optionalText(String key, String help) {
    return mayTakeEffect(key, scalar(declare(key, Option.Type.TEXT, null, help)));
  }

  public @Nullable LocalDate optionalDate(String key, String help) {
    String text = scalar(declare(key, Option.Type.DATE, null, help));
    try {
      return mayTakeEffect(key, text == null ? null : LocalDate.parse(text));
    } catch (DateTimeParseException e) {
      throw refuse(key, "'" + text + "' is not a date such as 2020-01-31");
    }
  }

  /** One of an enum's constants, spelt as its {@code toString()} in lower case with hyphens. */
  public <E extends Enum<E>> E choice(String key, E fallback, String help) {
    E[] constants = fallback.getDeclaringClass().getEnumConstants();
    List<String> words = Arrays.stream(constants).map(Options::word).toList();
    return constants[words.indexOf(choice(key, word(fallback), words, help))];
  }

  /** One of the given words. With no fallback the key is required. */
  public String choice(String key, @Nullable String fallback, List<String> words, String help) {
    String text = scalar(declare(new Option(key, Option.Type.CHOICE, fallback, 0, 0, words, help)));
    if (text == null) {
      if (fallback == null) {
        throw refuse(key, "is required; use one of " + String.join(", ", words));
      }
      return takesEffect(key, fallback);
    }
    if (!words.contains(text)) {
      throw refuse(key, "'" + text + "' is not known; " + Spelling.hint(text, words));
    }
    return takesEffect(key, text);
  }

  /** A list of texts; a single text counts as a list of one. */
  public List<String> texts(String key, List<String> fallback, String help) {
    Object value = values.get(declare(key, Option.Type.TEXTS, fallback, help));
    return takesEffect(key, value == null ? fallback : items(key, value));
  }

  /** A list of numbers; a single number counts as a list of one. */
  public List<Double> numbers(String key, List<Double> fallback, String help) {
    Object value = values.get(declare(key, Option.Type.NUMBERS, fallback, help));
    return takesEffect(
        key,
        value == null ? fallback : items(key, value).stream().map(t -> parse(key, t)).toList());
  }

  /** A nested section, empty if left out. Its reader calls {@link #finish()} on it. */
  public Options section(String key, String help) {
    Options section = child(declare(key, Option.Type.SECTION, null, help));
    children.put(key, section);
    return section;
  }

  /** Sections under names that the user picks, in the order given. */
  public Map<String, Options> sections(String key, String help) {
    Options parent = child(declare(key, Option.Type.SECTIONS, null, help));
    Map<String, Options> sections = new LinkedHashMap<>();
    parent.values.keySet().forEach(name -> sections.put(name, parent.child(name)));
    sections.forEach((name, section) -> named.put(key + "." + name, section));
    return sections;
  }

  /** Texts under names that the user picks, in the order given. */
  public Map<String, String> textMap(String key, String help) {
    Options parent = child(declare(key, Option.Type.TEXT_MAP, null, help));
    Map<String, String> texts = new LinkedHashMap<>();
    for (String name : parent.values.keySet()) {
      String text = parent.scalar(name);
      if (text == null) {
        throw parent.refuse(name, "needs a value");
      }
      texts.put(name, text);
    }
    return takesEffect(key, texts);
  }

  /** Refuses the first key that nothing has read. */
  public void finish() {
    for (String key : values.keySet()) {
      if (!declared.containsKey(key)) {
        throw refuse(key, "is not a setting here; " + Spelling.hint(key, declared.keySet()));
      }
    }
  }

  /** An error about one key of this section. */
  public SettingException refuse(String key, String problem) {
    return new SettingException(pathTo(key), problem);
  }

  /** An error about this section as a whole. */
  public SettingException refuse(String problem) {
    return new SettingException(path, problem);
  }

  /** The settings read so far. */
  public Collection<Option> declared() {
    return List.copyOf(declared.values());
  }

  /** The nested sections read so far with {@link #section}, by key. */
  public Map<String, Options> children() {
    return Map.copyOf(children);
  }

  /** The values given, as they came. */
  public Map<String, Object> given() {
    return Collections.unmodifiableMap(values);
  }

  /**
   * Notes the value with which a key takes effect, and returns it. Every read does so. A reader
   * does it again where it works out a default, or takes several spellings for one value.
   */
  public <T> T takesEffect(String key, T value) {
    inEffect.put(key, effectText(value));
    return value;
  }

  /**
   * The value of every key that has been read, whether given or left at its default, by key. A
   * value has one text, however it was spelt. A key of a nested section is "section.key".
   */
  public Map<String, String> inEffect() {
    Map<String, String> all = new TreeMap<>(inEffect);
    for (Map<String, Options> nested : List.of(children, named)) {
      nested.forEach(
          (name, child) -> {
            all.put(name, "section");
            child.inEffect().forEach((key, text) -> all.put(name + "." + key, text));
          });
    }
    return all;
  }

  private <T> @Nullable T mayTakeEffect(String key, @Nullable T value) {
    inEffect.put(key, effectText(value));
    return value;
  }

  private static String effectText(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Options::effectText).collect(Collectors.joining(",", "[", "]"));
    }
    // The digits that Double.toString gives differ between versions of Java.
    return value instanceof Double number
        ? new BigDecimal(number).round(MathContext.DECIMAL64).stripTrailingZeros().toPlainString()
        : canonical(value);
  }

  /** The values given, in a form that ignores the order of keys. */
  public String canonical() {
    return canonical(values);
  }

  private static String canonical(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      Map<String, String> sorted = new TreeMap<>();
      map.forEach((key, item) -> sorted.put(String.valueOf(key), canonical(item)));
      return sorted.toString();
    }
    return String.valueOf(value);
  }

  private String declare(String key, Option.Type type, @Nullable Object fallback, String help) {
    return declare(new Option(key, type, fallback, 0, 0, List.of(), help));
  }

  private String declare(Option option) {
    declared.put(option.key(), option);
    return option.key();
  }

  private @Nullable Double ranged(Option option) {
    String text = scalar(declare(option));
    if (text == null) {
      return null;
    }
    double value = parse(option.key(), text);
    boolean whole = option.type() == Option.Type.INTEGER;
    if (value < option.min() || value > option.max() || (whole && value != Math.rint(value))) {
      throw refuse(
          option.key(),
          "%s is not allowed; use a %s from %s to %s"
              .formatted(
                  text,
                  whole ? "whole number" : "number",
                  plain(option.min()),
                  plain(option.max())));
    }
    return value;
  }

  private double parse(String key, String text) {
    try {
      // BigDecimal refuses what Double lets through: NaN, hexadecimal and "1d".
      double value = new BigDecimal(text).doubleValue();
      if (Double.isInfinite(value)) {
        throw refuse(key, text + " is too large");
      }
      return value;
    } catch (NumberFormatException e) {
      throw refuse(key, "'" + text + "' is not a number");
    }
  }

  private @Nullable String scalar(String key) {
    Object value = values.get(key);
    return value == null ? null : scalar(key, value);
  }

  private String scalar(String key, @Nullable Object value) {
    if (value == null || value instanceof Map || value instanceof List) {
      throw refuse(key, "needs a single value here");
    }
    return value.toString();
  }

  private List<String> items(String key, Object value) {
    List<?> list = value instanceof List<?> given ? given : List.of(value);
    return list.stream().map(item -> scalar(key, item)).toList();
  }

  private Options child(String key) {
    Object value = values.get(key);
    if (value != null && !(value instanceof Map)) {
      throw refuse(key, "needs keys and values, as in {key: value}");
    }
    return new Options(pathTo(key), value == null ? Map.of() : (Map<?, ?>) value);
  }

  private List<String> pathTo(String key) {
    List<String> longer = new ArrayList<>(path);
    longer.add(key);
    return longer;
  }

  private static String word(Enum<?> constant) {
    return constant.toString().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
