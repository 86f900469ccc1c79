package io.landpulse.model;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import io.landpulse.model.testing.ModuleRules;
import java.time.Clock;
import java.time.LocalDate;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class ArchitectureTest extends ModuleRules {
  ArchitectureTest() {
    super("io.landpulse.model");
  }

  @Test
  void knowsNothingOfKafkaFilesOrSockets() {
    classes()
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(
                    "io.landpulse.model..",
                    "io.landpulse.schemas..",
                    "org.ejml..",
                    "org.hipparchus..",
                    "org.jspecify..",
                    "java.lang..",
                    "java.math",
                    "java.nio",
                    "java.nio.charset",
                    "java.security",
                    "java.time..",
                    "java.util",
                    "java.util.function",
                    "java.util.regex",
                    "java.util.stream")
                // Its package also reads files, so only the checksum itself is let in.
                .or(equivalentTo(CRC32C.class))
                // Its package also starts threads.
                .or(equivalentTo(ConcurrentHashMap.class)))
        .check(classes);
  }

  @Test
  void neverReadsTheClock() {
    noClasses()
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(LocalDate.class, "now")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Clock.class)
        .check(classes);
  }
}
