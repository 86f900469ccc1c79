package io.landpulse.model.compatibility;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * A program written against release 1's Java API still compiles and links. {@link Signatures}
 * printed the listing from that release's jars, and it is never edited: to change a signature, add
 * the new one and keep the old.
 */
public class JavaApiTest {
  private static final Path LISTING = Path.of("src/test/resources/release-1/java-api.txt");

  @Test
  void releaseOneStillCompilesAndLinks() throws IOException {
    List<String> released = Files.readAllLines(LISTING);
    List<String> today =
        released.stream()
            .map(line -> line.substring(0, line.indexOf(' ')))
            .distinct()
            .flatMap(name -> signaturesOf(name).stream())
            .toList();
    assertThat(breaks(released, today)).isEmpty();
  }

  @Test
  void aRemovedMethodIsABreak() {
    assertThat(breaks(store(Store.class), store(Narrowed.class)))
        .contains("lost: Store has int size()");
  }

  @Test
  void aNewAbstractMethodIsABreak() {
    assertThat(breaks(store(Store.class), store(Demanding.class)))
        .containsExactly("new duty: Store must-implement void clear()");
  }

  @Test
  void aNewDefaultMethodIsNoBreak() {
    assertThat(breaks(store(Store.class), store(Widened.class))).isEmpty();
  }

  private static List<String> breaks(List<String> released, List<String> today) {
    Set<String> present = Set.copyOf(today);
    Set<String> extensible =
        released.stream()
            .filter(line -> line.endsWith(" can be extended"))
            .map(line -> line.substring(0, line.indexOf(' ')))
            .collect(toSet());
    List<String> breaks = new ArrayList<>();
    for (String line : released) {
      // An abstract method may gain a default.
      if (!present.contains(line) && !line.contains(Signatures.MUST_IMPLEMENT)) {
        breaks.add("lost: " + line);
      }
    }
    for (String line : today) {
      if (line.contains(Signatures.MUST_IMPLEMENT)
          && extensible.contains(line.substring(0, line.indexOf(' ')))
          && !released.contains(line)) {
        breaks.add("new duty: " + line);
      }
    }
    return breaks;
  }

  private static List<String> signaturesOf(String name) {
    try {
      return Signatures.of(Class.forName(name));
    } catch (ClassNotFoundException e) {
      return List.of();
    }
  }

  /** The signatures of one of the versions below, all under one name. */
  private static List<String> store(Class<?> version) {
    return Signatures.of(version).stream()
        .map(line -> line.replace(version.getName(), "Store"))
        .toList();
  }

  /** An interface as it was released. */
  public interface Store {
    int size();
  }

  /** The same without its method. */
  public interface Narrowed {}

  /** The same with a method that implementations lack. */
  public interface Demanding {
    int size();

    void clear();
  }

  /** The same with a method that implementations inherit. */
  public interface Widened {
    int size();

    default void clear() {}
  }
}
