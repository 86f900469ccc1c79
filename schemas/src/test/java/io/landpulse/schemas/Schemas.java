package io.landpulse.schemas;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;

/** The shipped JSON Schemas, ready to check events. */
enum Schemas {
  OBSERVATION("observation.schema.json"),
  ALERT("alert.schema.json");

  @SuppressWarnings("ImmutableEnumChecker")
  private final Schema schema;

  Schemas(String file) {
    schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(Alert.class.getResourceAsStream(file));
  }

  List<?> faults(String json) {
    return schema.validate(json, InputFormat.JSON);
  }
}
