package org.lockstep.syntax;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.core.Program;
import org.lockstep.core.Term;
import org.lockstep.source.DeepStack;
import org.lockstep.source.Source;

/** Compiles source text to a {@link Program}. */
public final class Frontend {
  final Terms terms = new Terms();
  final Map<String, Term.Input> inputs = new LinkedHashMap<>();

  private Frontend() {}

  /** Throws a positioned {@link Problem} for a syntax error or an unknown name. */
  public static Program compile(Source source) {
    return DeepStack.call(
        () -> {
          Frontend frontend = new Frontend();
          Term.Block body =
              new Resolver(source, frontend.terms, frontend.inputs)
                  .block(source.at(0), Parser.parse(source));
          return new Program(source, body, List.copyOf(frontend.inputs.values()));
        });
  }
}
