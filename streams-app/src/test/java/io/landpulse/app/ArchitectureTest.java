package io.landpulse.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import io.landpulse.model.testing.ModuleRules;
import org.junit.jupiter.api.Test;

class ArchitectureTest extends ModuleRules {
  ArchitectureTest() {
    super("io.landpulse.app");
  }

  @Test
  void aLayerKnowsNoneAboveIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("stream")
        .definedBy("io.landpulse.app.stream..")
        .layer("web")
        .definedBy("io.landpulse.app.web..")
        .layer("analysis")
        .definedBy("io.landpulse.app.analysis..")
        .layer("cli")
        .definedBy("io.landpulse.app.cli..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("analysis")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("web")
        .mayOnlyBeAccessedByLayers("analysis", "cli")
        .ensureAllClassesAreContainedInArchitecture()
        .check(classes);
  }

  @Test
  void onlyTheCommandLineKnowsPicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.landpulse.app.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(classes);
  }
}
