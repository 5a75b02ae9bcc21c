package org.lockstep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every type, member and constant of the released API is still there, with the same signature. */
class ReleasedApiTest {
  /** Prints the list for a release, with that release's jar on the class path. */
  public static void main(String[] arguments) {
    signatures().forEach(System.out::println);
  }

  private static List<String> signatures() {
    return Stream.of(
            Alignment.class,
            Lockstep.class,
            LockstepException.class,
            Model.class,
            Options.class,
            Result.class,
            TreeSettings.class)
        .flatMap(ReleasedApiTest::signatures)
        .sorted()
        .toList();
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(
                type.toGenericString().replace(" sealed ", " ")
                    + " extends "
                    + type.getGenericSuperclass()),
            Stream.of(type.getConstructors()).map(java.lang.reflect.Executable::toGenericString),
            Stream.of(type.getMethods())
                .filter(method -> method.getDeclaringClass() == type)
                .map(java.lang.reflect.Executable::toGenericString),
            Stream.of(type.getFields()).map(java.lang.reflect.Field::toGenericString),
            Stream.of(type.getClasses())
                .filter(nested -> nested.getDeclaringClass() == type)
                .flatMap(ReleasedApiTest::signatures))
        .flatMap(lines -> lines);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1.0", "0.2.0"})
  void nothingThatWasReleasedIsGone(String release) throws IOException {
    assertThat(signatures())
        .containsAll(Files.readAllLines(Path.of("src/test/resources/api", release + ".txt")));
  }
}
