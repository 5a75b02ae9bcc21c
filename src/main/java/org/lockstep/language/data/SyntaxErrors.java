package org.lockstep.language.data;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Says in a user's words what the JSON and YAML parsers object to. Their own are never shown. */
final class SyntaxErrors {
  private record Wording(String theirs, String ours) {}

  private static final List<Wording> JSON =
      List.of(
          new Wording("end-of-input", "the file ends before a bracket, brace or quote is closed"),
          new Wording("nesting depth", "the data are nested too deeply"),
          new Wording("exceeds the maximum", "this value is too long"),
          new Wording("comment", "JSON has no comments"),
          new Wording("Non-standard token", "JSON has no NaN or infinity; a missing value is null"),
          new Wording("numeric value", "this is not a number as JSON writes them, such as -0.5e3"),
          new Wording("expecting comma", "expected a comma or a closing bracket"),
          new Wording("expecting a colon", "expected a colon after the key"),
          new Wording("expecting double-quote", "expected a key in double quotes"),
          new Wording("close marker", "this bracket does not match the one that is open"),
          new Wording("unquoted character", "a quote is not closed on its line, or holds a tab"),
          new Wording("escape", "a backslash in text must be written twice"),
          new Wording(
              "Unrecognized token|a (valid )?value",
              "expected a value: a number, text in double quotes, true, false, null, [...] or {...}"));

  private static final List<Wording> YAML =
      List.of(
          new Wording("TAB", "indent with spaces, not with tabs"),
          new Wording("escape", "write a backslash twice, or put the text in single quotes"),
          new Wording("quoted scalar", "a quote before this is never closed"),
          new Wording("flow sequence", "expected ',' or ']' in this list"),
          new Wording("flow mapping", "expected ',' or '}' in this mapping"),
          new Wording("flow node", "expected a value, or a closing bracket"),
          new Wording(
              "mapping values",
              "a colon is out of place; check the indentation, and quote text that holds ': '"),
          new Wording("simple key", "expected a line of the form name: value before this"),
          new Wording(
              "block (mapping|collection)|document start|not allowed here",
              "this does not line up with the lines above; check the indentation and the quotes"),
          new Wording(
              "any token|alias|anchor|tag|directive|block scalar",
              "text that starts with a sign such as @, %, *, & or > needs quotes"),
          new Wording("special characters", "the file holds a control character"),
          new Wording("exceeds the", "the file is too large or too deep for YAML; use JSON"));

  private SyntaxErrors() {}

  static Problem of(Source source, JsonParser parser, JsonProcessingException e) {
    if (e.getCause() instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
      Mark at = yaml.getProblemMark();
      return Problem.input(
          source.at(at.getLine() + 1, at.getColumn() + 1),
          reword(yaml.getContext() + " " + yaml.getProblem(), YAML, "YAML"));
    }
    JsonLocation at = Objects.requireNonNullElse(e.getLocation(), parser.currentLocation());
    return Problem.input(
        source.at(at.getLineNr(), at.getColumnNr()),
        parser instanceof YAMLParser
            ? reword(e.getOriginalMessage(), YAML, "YAML")
            : reword(e.getOriginalMessage(), JSON, "JSON"));
  }

  private static String reword(String message, List<Wording> wordings, String format) {
    return wordings.stream()
        .filter(wording -> Pattern.compile(wording.theirs).matcher(message).find())
        .map(Wording::ours)
        .findFirst()
        .orElse("this is not valid " + format);
  }
}
