package io.landpulse.model.testing;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What holds for the classes of every module. A module's own architecture test extends this. */
public abstract class ModuleRules {
  private final String root;
  protected final JavaClasses classes;

  protected ModuleRules(String root) {
    this.root = root;
    classes =
        new ClassFileImporter()
            .withImportOption(location -> !location.matches(TEST_CLASSES))
            .importPackages(root);
  }

  private static final Pattern TEST_CLASSES =
      Pattern.compile(".*(/test-classes/|-tests\\.jar|/jmh_generated/).*");

  @Test
  void packagesHaveNoCycles() {
    slices().matching(root + ".(**)").should().beFreeOfCycles().check(classes);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(classes.stream().map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.isEmpty() && !name.equals("package-info"))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertThat(classes.stream().map(JavaClass::getPackageName).distinct())
        .allSatisfy(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .exists());
  }
}
