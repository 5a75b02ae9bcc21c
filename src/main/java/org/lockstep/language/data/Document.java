package org.lockstep.language.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.support.DeepStack;
import org.lockstep.support.Position;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.lockstep.support.Spelling;

/**
 * A node of a JSON or YAML file that remembers its position, so that every complaint can name it.
 *
 * @param scalar null for a list or a mapping; {@code ()} for JSON's null
 * @param key the key under which a mapping holds it, or null
 */
public record Document(
    Position position,
    @Nullable Value scalar,
    @Nullable List<Document> children,
    boolean isMapping,
    @Nullable Key key) {
  public record Key(String name, Position position) {}

  private static final int MAX_DEPTH =
      Math.min(Integer.getInteger("lockstep.max-nesting", 20_000), 100_000);

  public static Document json(Source source) {
    return read(
        source,
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .build());
  }

  /** Reads a config: JSON if its name says so, otherwise YAML. */
  public static Document config(Source source) {
    return source.extension().equals("json") ? json(source) : read(source, new YAMLFactory());
  }

  private static Document read(Source source, JsonFactory factory) {
    return DeepStack.call(
        () -> {
          try (JsonParser parser = factory.createParser(source.text())) {
            return whole(source, parser);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static Document whole(Source source, JsonParser parser) throws IOException {
    try {
      if (parser.nextToken() == null) {
        throw Problem.input(source.at(0), "the file is empty");
      }
      Document root = node(source, parser, null);
      if (parser.nextToken() != null) {
        throw Problem.input(here(source, parser), "expected the end of the file");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw SyntaxErrors.of(source, parser, e);
    }
  }

  private static Position here(Source source, JsonParser parser) {
    return source.at((int) parser.currentTokenLocation().getCharOffset());
  }

  private static Document node(Source source, JsonParser parser, @Nullable Key key)
      throws IOException {
    Position at = here(source, parser);
    JsonToken token = parser.currentToken();
    if (parser instanceof YAMLParser yaml && yaml.isCurrentAlias()) {
      throw Problem.input(at, "YAML aliases are not supported; write the value out");
    } else if (!token.isStructStart()) {
      return new Document(at, scalar(parser, at), null, false, key);
    }
    List<Document> children = new ArrayList<>();
    Set<String> names = new HashSet<>();
    while (!parser.nextToken().isStructEnd()) {
      Key name = null;
      if (token == JsonToken.START_OBJECT) {
        name = new Key(parser.currentName(), here(source, parser));
        if (!names.add(name.name)) {
          throw Problem.input(name.position, "the key '" + name.name + "' appears twice");
        }
        parser.nextToken();
      }
      children.add(node(source, parser, name));
    }
    return new Document(at, null, children, token == JsonToken.START_OBJECT, key);
  }

  private static Value scalar(JsonParser parser, Position at) throws IOException {
    JsonToken token = parser.currentToken();
    if (parser instanceof YAMLParser && (token.isNumeric() || token.isBoolean())) {
      return YamlScalars.value(parser.getText(), at);
    } else if (token.isNumeric()) {
      return new Value.Num(parser.getDoubleValue());
    } else if (token.isBoolean()) {
      return Value.Bool.of(parser.getBooleanValue());
    }
    return token == JsonToken.VALUE_NULL ? Value.Unit.UNIT : new Value.Str(parser.getText());
  }

  public String name() {
    return key == null ? "" : key.name;
  }

  public Problem problem(String detail) {
    return Problem.input(position, detail);
  }

  private Problem expected(String what) {
    String found =
        scalar == null
            ? (isMapping ? "a mapping" : "a list")
            : scalar == Value.Unit.UNIT ? "nothing" : scalar.toString();
    return problem(
        "expected "
            + what
            + (key == null ? "" : " for '" + key.name + "'")
            + " but found "
            + found);
  }

  /** A mapping's values, each with its key. */
  public List<Document> entries() {
    if (children == null || !isMapping) {
      throw expected("a mapping of the form name: value");
    }
    return children;
  }

  /** A mapping's values by their names, in its order. */
  public <T> Map<String, T> each(Function<Document, T> read) {
    Map<String, T> each = new LinkedHashMap<>();
    entries().forEach(entry -> each.put(entry.name(), read.apply(entry)));
    return each;
  }

  /** A list's items. Anything else counts as a list of one. */
  public List<Document> items() {
    return children == null || isMapping ? List.of(this) : children;
  }

  public Optional<Document> find(String name) {
    return entries().stream().filter(entry -> entry.name().equals(name)).findFirst();
  }

  public Document get(String name) {
    return find(name).orElseThrow(() -> problem("the key '" + name + "' is missing"));
  }

  /** Refuses any other key. */
  public Document allowing(List<String> known) {
    for (Document entry : entries()) {
      if (entry.key != null && !known.contains(entry.name())) {
        String hint = Spelling.hint(entry.name(), known);
        throw Problem.input(
            entry.key.position,
            "unknown key '"
                + entry.name()
                + "'"
                + (hint.isEmpty() ? "; the keys are " + String.join(", ", known) : hint));
      }
    }
    return this;
  }

  public String text() {
    if (scalar instanceof Value.Str string) {
      return string.value();
    }
    throw expected("text");
  }

  public double number() {
    return asNumber().orElseThrow(() -> expected("a number"));
  }

  /** A number, which may also be written as {@code 87/89} or {@code 98%}. */
  public double share() {
    return scalar instanceof Value.Str text
        ? locating(() -> Scalars.share(text.value()))
        : number();
  }

  private Optional<Double> asNumber() {
    if (scalar instanceof Value.Str word) {
      return YamlScalars.asNumber(word.value());
    }
    return scalar instanceof Value.Num number ? Optional.of(number.value()) : Optional.empty();
  }

  public boolean bool() {
    return asBool().orElseThrow(() -> expected("true or false"));
  }

  /** Where a Boolean is wanted, {@code yes}, {@code no}, {@code on} and {@code off} count too. */
  public Optional<Boolean> asBool() {
    if (scalar instanceof Value.Str word) {
      return YamlScalars.asSwitch(word.value());
    }
    return scalar instanceof Value.Bool ? Optional.of(scalar == Value.Bool.TRUE) : Optional.empty();
  }

  public long whole(long least, long most) {
    return asNumber()
        .filter(n -> n == Math.rint(n) && n >= (double) least && n <= (double) most)
        .orElseThrow(() -> expected("a whole number from " + least + " to " + most))
        .longValue();
  }

  public int count() {
    return (int) whole(1, 1_000_000_000);
  }

  /** The option whose {@code toString} is this text. */
  public <T> T choice(T[] options) {
    List<String> words = Arrays.stream(options).map(String::valueOf).toList();
    int index = words.indexOf(text());
    if (index < 0) {
      throw problem(
          "'"
              + text()
              + "' is not one of "
              + String.join(", ", words)
              + Spelling.hint(text(), words));
    }
    return options[index];
  }

  /** Reads one choice, or a list of different ones. */
  public <T> List<T> choices(Function<Document, T> read) {
    List<T> choices = new ArrayList<>();
    Set<Value> seen = new HashSet<>();
    for (Document item : items()) {
      choices.add(read.apply(item));
      if (!seen.add(item.value())) {
        throw item.problem("this choice appears twice");
      }
    }
    if (choices.isEmpty()) {
      throw problem("'" + name() + "' needs at least one choice");
    }
    return choices;
  }

  /** Puts a problem that has no position of its own here. */
  public <T> T locating(Supplier<T> action) {
    try {
      return action.get();
    } catch (Problem problem) {
      throw problem.position() == null ? problem(problem.detail()) : problem;
    }
  }

  /** The same data as a value of the language. It recurses, so deep data needs a deep stack. */
  public Value value() {
    if (children == null) {
      return Objects.requireNonNull(scalar);
    }
    Value[] values = children.stream().map(Document::value).toArray(Value[]::new);
    return isMapping
        ? new RecordValue(
            new RecordValue.Shape(children.stream().map(Document::name).toList()), values)
        : ListValue.of(values);
  }
}
