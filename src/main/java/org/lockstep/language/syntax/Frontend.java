package org.lockstep.language.syntax;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lockstep.language.term.Extension;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.term.Variable;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;

/** Compiles source text, with the files that it imports, to a {@link Program}. */
public final class Frontend {
  final Map<String, Library.Entry> library;
  final Terms terms = new Terms();
  final LikelyMistakes mistakes = new LikelyMistakes();
  final Map<String, Term.Input> inputs = new LinkedHashMap<>();

  /** The variables that hold the inputs, and where each is declared. */
  final Map<Variable, Position> declared = new HashMap<>();

  private final Map<Source, Position> imported = new LinkedHashMap<>();
  private final Map<String, Collection<Variable>> exports = new HashMap<>();
  private final Set<String> loading = new HashSet<>();
  private final Workspace files;

  private Frontend(Workspace files, List<Extension> extensions) {
    this.library = Library.entries(extensions);
    this.files = files;
  }

  /** Throws a positioned {@link Problem} for a syntax error or an unknown name. */
  public static Program compile(Source source, Workspace files, List<Extension> extensions) {
    return DeepStack.call(
        () -> {
          Frontend frontend = new Frontend(files, extensions);
          frontend.loading.add(files.identity(Path.of(source.name())));
          Term.Block body =
              new Resolver(source, frontend).block(source.at(0), Parser.parse(source));
          return new Program(
              source,
              List.copyOf(frontend.imported.keySet()),
              Map.copyOf(frontend.imported),
              body,
              List.copyOf(frontend.inputs.values()),
              frontend.mistakes.in(body));
        });
  }

  /** Returns a file's top-level names. The first time, its statements are added to {@code into}. */
  Collection<Variable> include(Position at, String name, List<Term.Statement> into) {
    Path file = Path.of(at.source().name()).resolveSibling(name);
    Optional<Source> bundled = Workspace.bundled(name);
    String identity = bundled.isPresent() ? name : files.identity(file);
    Collection<Variable> known = exports.get(identity);
    if (known != null) {
      return known;
    } else if (!loading.add(identity)) {
      throw Problem.input(at, "this import leads back to a file that is still being imported");
    } else if (bundled.isEmpty() && !files.has(file)) {
      throw Problem.input(
          at, "there is no file " + file + " to import, nor a bundled library of that name");
    }
    Source source = bundled.orElseGet(() -> files.read(file));
    imported.put(source, at);
    Resolver resolver = new Resolver(source, this);
    List<Term.Statement> statements = resolver.statements(Parser.parse(source));
    into.addAll(statements);
    mistakes.imported(resolver.exports(), statements);
    exports.put(identity, resolver.exports());
    return resolver.exports();
  }
}
