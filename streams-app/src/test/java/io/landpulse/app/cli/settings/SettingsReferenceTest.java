package io.landpulse.app.cli.settings;

import io.landpulse.app.testing.Generated;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The schema and the reference of the settings say what the code that reads them says. */
class SettingsReferenceTest {
  @Test
  void theSchemaIsCurrent() throws IOException {
    Generated.assertFile(
        "schemas/src/main/resources/io/landpulse/schemas/settings.schema.json",
        SchemaWriter.write());
  }

  @Test
  void thePageIsCurrent() throws IOException {
    Generated.assertPage("docs/reference/settings.md", ReferenceWriter.write());
  }
}
