package org.lockstep;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> PIPELINE =
      List.of(
          "source",
          "value",
          "distribution",
          "core",
          "syntax",
          "analysis",
          "interpreter",
          "data",
          "models",
          "inference",
          "engine",
          "report",
          "experiment",
          "stress",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.lockstep");

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "org.lockstep." + name + "..").toArray(String[]::new);
  }

  @Test
  void importsPointOneWay() {
    assertThat(CLASSES.stream().map(type -> type.getPackageName().split("\\.", -1)[2]).distinct())
        .containsExactlyInAnyOrderElementsOf(PIPELINE);
    for (int i = 1; i < PIPELINE.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(PIPELINE.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(PIPELINE.subList(i, i + 1)))
          .check(CLASSES);
    }
  }

  @Test
  void onlyActorsKnowPekko() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(List.of("engine", "stress")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.pekko..")
        .check(CLASSES);
  }
}
