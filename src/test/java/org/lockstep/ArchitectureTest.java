package org.lockstep;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lockstep.inference.actors.Scheduler;
import org.lockstep.inference.guide.PilotRuns;
import org.lockstep.inference.mcmc.PmmhTarget;

class ArchitectureTest {
  private static final List<String> FOLDERS =
      List.of("support", "language", "runtime", "inference", "phylo", "study", "api", "cli");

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
        .containsExactlyInAnyOrderElementsOf(FOLDERS);
    for (int i = 1; i < FOLDERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(FOLDERS.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(FOLDERS.subList(i, i + 1)))
          .check(CLASSES);
    }
  }

  @Test
  void thePackagesWithinAFolderHaveNoCycle() {
    slices().matching("org.lockstep.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void theArchitecturePageNamesOnlyClassesThatExist() throws IOException {
    assertThat(
            Pattern.compile("`([A-Z]\\w+)`")
                .matcher(Files.readString(Path.of("docs/architecture.md")))
                .results()
                .map(name -> name.group(1)))
        .isNotEmpty()
        .isSubsetOf(
            Stream.concat(
                    CLASSES.stream().map(JavaClass::getSimpleName), Stream.of("ArchitectureTest"))
                .toList());
  }

  @Test
  void theArchitecturePageListsTheFoldersInThisOrder() throws IOException {
    assertThat(
            Pattern.compile("(?m)^\\| `([a-z]+)` \\|.*\\|.*\\|$")
                .matcher(Files.readString(Path.of("docs/architecture.md")))
                .results()
                .map(row -> row.group(1)))
        .containsExactlyElementsOf(FOLDERS);
  }

  @Test
  void onlyMethodsDriveInference() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            packages(
                List.of("inference.actors", "inference.mcmc", "inference.method", "study.stress")))
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Scheduler.Task.class, PilotRuns.class, PmmhTarget.class)
        .check(CLASSES);
  }

  @Test
  void actorsHoldNoStatistics() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("inference.actors", "study.cluster")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(List.of("inference.estimate")))
        .check(CLASSES);
  }

  @Test
  void onlyActorsKnowPekko() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            packages(List.of("inference.actors", "study.cluster", "study.stress")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.pekko..")
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLinePrintsOrExits() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.lockstep.cli")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CLASSES);
  }

  @Test
  void theApiShowsNoInternalType() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.getPackageName().equals("org.lockstep.api"))
                .map(type -> type.reflect())
                .filter(type -> java.lang.reflect.Modifier.isPublic(type.getModifiers()))
                .flatMap(
                    type ->
                        Stream.<java.lang.reflect.Executable>concat(
                            Arrays.stream(type.getMethods()),
                            Arrays.stream(type.getConstructors())))
                .map(java.lang.reflect.Executable::toGenericString))
        .isNotEmpty()
        .noneMatch(
            signature -> signature.replace("org.lockstep.api.", "").contains("org.lockstep"));
  }
}
