package io.landpulse.readers;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import io.landpulse.model.testing.ModuleRules;
import org.junit.jupiter.api.Test;

class ArchitectureTest extends ModuleRules {
  ArchitectureTest() {
    super("io.landpulse.readers");
  }

  @Test
  void knowsNothingOfKafkaOrTheCommandLine() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "picocli..", "io.landpulse.app..")
        .check(classes);
  }
}
