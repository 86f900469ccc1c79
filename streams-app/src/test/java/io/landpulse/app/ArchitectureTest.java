package io.landpulse.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses APP =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.landpulse.app");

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
        .check(APP);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.landpulse.app.(**)").should().beFreeOfCycles().check(APP);
  }

  @Test
  void onlyTheCommandLineKnowsPicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.landpulse.app.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(APP);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            APP.stream()
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.isEmpty() && !name.equals("package-info")))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }
}
