package io.landpulse.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The links of the checkout's pages. {@link ArchiveTest} follows those of the archive. */
class MarkdownLinksTest {
  @Test
  void everyLinkInTheCheckoutResolves() throws IOException {
    Path root = Path.of(System.getProperty("landpulse.root", "..")).toRealPath();
    assertThat(MarkdownLinks.pages(root)).contains(root.resolve("docs/first-map.md"));
    assertThat(MarkdownLinks.broken(root)).isEmpty();
  }

  @Test
  void findsMissingFilesAndHeadings(@TempDir Path root) throws IOException {
    Files.writeString(root.resolve("b.md"), "# Late `data`, again\n```sh\n# comment\n```\n");
    Files.writeString(
        root.resolve("a.md"),
        """
        # Top
        [fine](b.md#late-data-again) [fine](#top) [elsewhere](https://example.org/c.md)
        ![gone](c.png) [renamed](b.md#late) [code](b.md#comment) [outside](..)
        """);
    assertThat(MarkdownLinks.broken(root))
        .containsExactly("a.md: c.png", "a.md: b.md#late", "a.md: b.md#comment", "a.md: ..");
  }
}
