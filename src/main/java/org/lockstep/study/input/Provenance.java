package org.lockstep.study.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lockstep.inference.prior.ProgramSlice;
import org.lockstep.language.data.Document;
import org.lockstep.language.data.PlainValues;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.runtime.interpreter.Limits;
import org.lockstep.support.Hash;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;
import org.lockstep.support.Words;

/**
 * The inputs that a result was made from, as JSON values.
 *
 * @param inputs each value that was given or is the model's default. A file is its name and hash.
 * @param defaulted the names among those that were not given
 * @param priors the source text of the prior of each other input
 */
public record Provenance(
    Map<String, Object> inputs, List<String> defaulted, Map<String, Object> priors) {
  public static final Provenance UNKNOWN = new Provenance(Map.of(), List.of(), Map.of());
  static final String FILE = "file";
  static final String HASH = "sha256";

  /** A longer value is recorded by its hash. */
  private static final int LONGEST_VALUE = 1000;

  static Provenance of(Program program, Map<String, GivenInput> given, Map<String, Value> values) {
    Provenance made =
        new Provenance(new LinkedHashMap<>(), new ArrayList<>(), new LinkedHashMap<>());
    for (Term.Input input : program.inputs()) {
      GivenInput own = given.get(input.name());
      Term fallback = input.fallback();
      if (own != null) {
        made.inputs.put(input.name(), own.file() != null ? own.file() : json(own.value()));
      } else if (input.hasPrior()) {
        made.priors.put(input.name(), written(input));
      } else if (fallback != null) {
        made.defaulted.add(input.name());
        made.inputs.put(
            input.name(),
            usual(program, fallback, values)
                .map(Provenance::json)
                .orElseGet(() -> Map.of("expression", written(input))));
      }
    }
    return made;
  }

  /** Empty if the default is random, or cannot be computed from what is given. */
  private static Optional<Value> usual(Program program, Term fallback, Map<String, Value> values) {
    try {
      return fallback instanceof Term.Constant constant
          ? Optional.of(constant.value())
          : new ProgramSlice(program, fallback, values.keySet()).value(values, Limits.DEFAULT);
    } catch (Problem problem) {
      return Optional.empty();
    }
  }

  private static Object json(Value value) {
    String text = Values.show(value);
    return text.length() > LONGEST_VALUE
        ? Json.object("type", value.typeName(), HASH, Hash.of(text))
        : PlainValues.of(value);
  }

  /**
   * The default or prior as its declaration has it: up to a line break or semicolon outside
   * brackets.
   */
  public static String written(Term.Input input) {
    String rest =
        input
            .position()
            .source()
            .text()
            .substring(input.position().offset())
            .replaceFirst("^[^=~]*[=~]\\s*", "");
    Matcher token = Pattern.compile("\"(?:\\\\.|[^\"\\\\])*+\"|//.*|\\s+|.").matcher(rest);
    StringBuilder text = new StringBuilder();
    int depth = 0;
    while (token.find()
        && (depth > 0 || !(token.group().equals(";") || token.group().contains("\n")))) {
      depth += "([{".contains(token.group()) ? 1 : ")]}".contains(token.group()) ? -1 : 0;
      text.append(
          token.group().startsWith("//") ? "" : token.group().isBlank() ? " " : token.group());
    }
    return text.toString().strip();
  }

  /** The fields that every JSON output has. */
  public Map<String, Object> json() {
    return Json.object("inputs", inputs, "defaultedInputs", defaulted, "priors", priors);
  }

  public static Provenance read(Document stored) {
    return new Provenance(
        entries(stored.get("inputs")),
        stored.get("defaultedInputs").items().stream().map(Document::text).toList(),
        entries(stored.get("priors")));
  }

  private static Map<String, Object> entries(Document mapping) {
    Map<String, Object> entries = new LinkedHashMap<>();
    mapping.entries().forEach(entry -> entries.put(entry.name(), PlainValues.of(entry.value())));
    return entries;
  }

  /** Each input that has a value, in words. */
  public List<String> valueLines() {
    return inputs.entrySet().stream()
        .map(
            input ->
                input.getKey()
                    + " = "
                    + readable(text(input.getValue()))
                    + (defaulted.contains(input.getKey()) ? " (default)" : ""))
        .toList();
  }

  /** For a reader: long decimals are rounded, and an object from R or Python has no file's name. */
  public static String readable(String inputs) {
    return Pattern.compile("(?<![\\w.])\\d+\\.\\d{9,}(?![\\w.])")
        .matcher(inputs.replaceAll("\\binline-(\\w+?)_*\\.(nwk|json)\\b", "the given $1"))
        .replaceAll(
            number ->
                Words.decimal(
                    new BigDecimal(number.group()).round(new MathContext(4)).doubleValue()));
  }

  public List<String> priorLines() {
    return priors.entrySet().stream()
        .map(prior -> prior.getKey() + " ~ " + prior.getValue())
        .toList();
  }

  private static String text(Object json) {
    if (json instanceof Map<?, ?> file
        && file.get(FILE) instanceof String name
        && file.containsKey(HASH)) {
      return file.entrySet().stream()
          .filter(entry -> !entry.getKey().equals(FILE))
          .map(
              entry ->
                  entry.getKey()
                      + " "
                      + (entry.getKey().equals(HASH)
                          ? entry.getValue().toString().substring(0, 12)
                          : entry.getValue() instanceof Double number
                              ? Value.Num.format(number)
                              : entry.getValue()))
          .collect(Collectors.joining(", ", name + " (", ")"));
    }
    return json instanceof Double number ? Value.Num.format(number) : Json.line(json).strip();
  }
}
