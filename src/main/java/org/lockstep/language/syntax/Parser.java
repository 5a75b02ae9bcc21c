package org.lockstep.language.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.lockstep.language.value.Value;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/** Recursive descent, with one method per rule of the grammar. */
final class Parser {
  /** Infix operators, loosest first. */
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("||"),
          Set.of("&&"),
          Set.of("==", "!="),
          Set.of("<", "<=", ">", ">="),
          Set.of("+", "-"),
          Set.of("*", "/", "%"));

  private final Source source;
  private final List<Token> tokens;
  private final Nesting nesting = new Nesting();
  private int next;

  /** False inside brackets and records, where a line goes on. */
  private boolean linesEnd = true;

  private Parser(Source source) {
    this.source = source;
    this.tokens = Lexer.tokens(source);
  }

  static List<Syntax> parse(Source source) {
    Parser parser = new Parser(source);
    List<Syntax> statements = parser.statements();
    if (parser.peek().kind() != Token.Kind.END) {
      throw parser.expected("a statement");
    }
    return statements;
  }

  private List<Syntax> statements() {
    List<Syntax> statements = new ArrayList<>();
    while (peek().kind() != Token.Kind.END && !peek().is("}")) {
      if (!accept(";")) {
        Syntax statement = statement();
        statements.add(statement);
        boolean closed = statement instanceof Syntax.Fn function && function.isNamed();
        if (!closed && !peek().startsLine() && !peek().is(";") && !peek().is("}")) {
          throw expected("a new line or ';'");
        }
      }
    }
    return statements;
  }

  private Syntax statement() {
    if (accept("input")) {
      Token name = take(Token.Kind.NAME, "the input's name");
      boolean hasPrior = accept("~");
      return new Syntax.Declare(name, hasPrior || accept("=") ? expression() : null, hasPrior);
    } else if (accept("import")) {
      return new Syntax.Include(take(Token.Kind.STRING, "a file name in quotes"));
    } else if (peek().is("function") && ahead(1).kind() == Token.Kind.NAME) {
      next++;
      return function(advance());
    } else if (peek().kind() == Token.Kind.NAME && ahead(1).is("=")) {
      Token name = advance();
      next++;
      return new Syntax.Assign(name, expression());
    } else if (peek().kind() == Token.Kind.NAME
        && ahead(1).is("<")
        && ahead(2).is("-")
        && ahead(1).end() == ahead(2).start()) {
      boolean spaced = ahead(2).end() < ahead(3).start();
      return new Syntax.Arrow(peek(), expression(), spaced);
    }
    return expression();
  }

  private Syntax expression() {
    return infix(0);
  }

  private Syntax infix(int level) {
    if (level == LEVELS.size()) {
      return nesting.deeper(source.at(peek().start()), this::prefix);
    }
    Syntax left = infix(level + 1);
    while (goesOn()
        && peek().kind() == Token.Kind.SYMBOL
        && LEVELS.get(level).contains(peek().text())) {
      left = new Syntax.Operator(advance(), List.of(left, infix(level + 1)));
    }
    return left;
  }

  private Syntax prefix() {
    return peek().is("-") || peek().is("!")
        ? new Syntax.Operator(advance(), List.of(infix(LEVELS.size())))
        : postfix();
  }

  private Syntax postfix() {
    Token first = peek();
    Syntax term = primary();
    while (goesOn()) {
      Token token = peek();
      if (accept("(")) {
        term = new Syntax.Apply(first, term, separated(token, ")", this::expression));
      } else if (accept("[")) {
        term =
            new Syntax.Operator(
                token, List.of(term, enclosed(token, "]", false, this::expression)));
      } else if (accept(".")) {
        term = new Syntax.Access(fieldName(), term);
      } else {
        break;
      }
    }
    return term;
  }

  private Syntax primary() {
    Token token = peek();
    if (token.kind() == Token.Kind.NAME) {
      return new Syntax.Name(advance());
    } else if (token.kind() == Token.Kind.NUMBER) {
      return new Syntax.Literal(advance(), new Value.Num(Double.parseDouble(token.text())));
    } else if (token.kind() == Token.Kind.STRING) {
      return new Syntax.Literal(advance(), new Value.Str(token.text()));
    } else if (accept("true") || accept("false")) {
      return new Syntax.Literal(token, Value.Bool.of(token.is("true")));
    } else if (accept("inf")) {
      return new Syntax.Literal(token, new Value.Num(Double.POSITIVE_INFINITY));
    } else if (accept("(")) {
      return accept(")")
          ? new Syntax.Literal(token, Value.Unit.UNIT)
          : enclosed(token, ")", false, this::expression);
    } else if (accept("[")) {
      return new Syntax.Items(token, separated(token, "]", this::expression));
    } else if (accept("if")) {
      return conditional(token);
    } else if (accept("function")) {
      return function(token);
    } else if (token.is("{")) {
      return ahead(2).is(":") ? record() : block();
    }
    throw expected("an expression");
  }

  private Syntax conditional(Token keyword) {
    Syntax condition = expression();
    expect("then");
    Syntax then = expression();
    return new Syntax.Conditional(
        keyword,
        condition,
        then,
        accept("else") ? expression() : new Syntax.Literal(keyword, Value.Unit.UNIT));
  }

  private Syntax function(Token at) {
    List<Token> parameters =
        separated(expect("("), ")", () -> take(Token.Kind.NAME, "a parameter's name"));
    return new Syntax.Fn(
        at,
        parameters,
        nesting.deeper(source.at(at.start()), () -> ahead(2).is(":") ? record() : block()));
  }

  private Syntax block() {
    Token open = expect("{");
    return new Syntax.Sequence(open, enclosed(open, "}", true, this::statements));
  }

  private Syntax record() {
    Token open = expect("{");
    List<Token> names = new ArrayList<>();
    List<Syntax> values =
        separated(
            open,
            "}",
            () -> {
              names.add(fieldName());
              expect(":");
              return expression();
            });
    return new Syntax.Fields(open, names, values);
  }

  /** Data can have fields such as {@code input} or {@code body mass}. */
  private Token fieldName() {
    boolean keyword =
        peek().kind() == Token.Kind.SYMBOL && Character.isLetter(peek().text().charAt(0));
    return keyword || peek().kind() == Token.Kind.STRING
        ? advance()
        : take(Token.Kind.NAME, "a field's name");
  }

  private <T> List<T> separated(Token open, String close, Supplier<T> item) {
    return enclosed(
        open,
        close,
        false,
        () -> {
          List<T> items = new ArrayList<>();
          while (!peek().is(close) && peek().kind() != Token.Kind.END) {
            items.add(item.get());
            if (!accept(",")) {
              break;
            }
          }
          return items;
        });
  }

  private <T> T enclosed(Token open, String close, boolean linesEndInside, Supplier<T> content) {
    boolean outside = linesEnd;
    linesEnd = linesEndInside;
    T result = content.get();
    linesEnd = outside;
    if (peek().kind() == Token.Kind.END) {
      throw Problem.input(source.at(open.start()), "this '" + open.text() + "' is never closed");
    } else if (!accept(close)) {
      throw expected(
          "'"
              + close
              + "' to close the '"
              + open.text()
              + "' on line "
              + source.at(open.start()).line());
    }
    return result;
  }

  private boolean goesOn() {
    return !(linesEnd && peek().startsLine());
  }

  private Token peek() {
    return ahead(0);
  }

  private Token ahead(int distance) {
    return tokens.get(Math.min(next + distance, tokens.size() - 1));
  }

  private Token advance() {
    return tokens.get(next++);
  }

  private boolean accept(String symbol) {
    boolean found = peek().is(symbol);
    next += found ? 1 : 0;
    return found;
  }

  private Token expect(String symbol) {
    if (!peek().is(symbol)) {
      throw expected("'" + symbol + "'");
    }
    return advance();
  }

  private Token take(Token.Kind kind, String what) {
    if (peek().kind() != kind) {
      throw expected(what);
    }
    return advance();
  }

  private Problem expected(String what) {
    return Problem.input(
        source.at(peek().start()),
        "expected "
            + what
            + " but found "
            + peek().describe()
            + ForeignSyntaxHints.aboutSyntax(tokens, next));
  }
}
