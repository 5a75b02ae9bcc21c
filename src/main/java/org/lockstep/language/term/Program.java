package org.lockstep.language.term;

import java.util.List;
import java.util.Map;
import org.lockstep.support.Position;
import org.lockstep.support.Source;

/**
 * A whole program.
 *
 * @param imports the other files whose statements are part of the top-level block
 * @param importedAt the statement that first imports each of them
 * @param inputs in the order in which they are evaluated; their names are distinct
 * @param warnings about statements that are unlikely to mean what they say
 */
public record Program(
    Source source,
    List<Source> imports,
    Map<Source, Position> importedAt,
    Term.Block body,
    List<Term.Input> inputs,
    List<String> warnings) {
  /** A program that is put together from the terms of another. */
  public Program(
      Source source,
      List<Source> imports,
      Term.Block body,
      List<Term.Input> inputs,
      List<String> warnings) {
    this(source, imports, Map.of(), body, inputs, warnings);
  }

  /** Whether its text calls a function of that class anywhere. */
  public boolean calls(Class<? extends Extension> function) {
    return body().descendants().stream()
        .anyMatch(
            term -> term instanceof Term.External call && function.isInstance(call.function()));
  }
}
