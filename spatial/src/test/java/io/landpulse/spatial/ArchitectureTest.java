package io.landpulse.spatial;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import io.landpulse.model.testing.ModuleRules;
import org.junit.jupiter.api.Test;

class ArchitectureTest extends ModuleRules {
  ArchitectureTest() {
    super("io.landpulse.spatial");
  }

  @Test
  void knowsNothingOfKafka() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..")
        .check(classes);
  }
}
