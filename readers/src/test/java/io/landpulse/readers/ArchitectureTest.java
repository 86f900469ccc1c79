package io.landpulse.readers;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses READERS =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.landpulse.readers");

  @Test
  void knowsNothingOfKafkaOrTheCommandLine() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "picocli..", "io.landpulse.app..")
        .check(READERS);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(READERS.stream().map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.isEmpty() && !name.equals("package-info"))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.landpulse.readers.(*)..").should().beFreeOfCycles().check(READERS);
  }
}
