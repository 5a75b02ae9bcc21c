package org.lockstep.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lockstep.language.data.Document;
import org.lockstep.support.ClientFiles;
import org.lockstep.support.Json;
import org.lockstep.support.TextFiles;
import picocli.CommandLine.Model.CommandSpec;

/** How the R and Python packages talk to the command line. */
final class ClientProtocol {
  /** The form that {@code Problem} gives a message: the place, and later a caret under it. */
  private static final Pattern PLACED =
      Pattern.compile("(?s)([^\n]*?):(\\d+):(\\d+): .*?\n +\\^(\n|$)");

  private ClientProtocol() {}

  static boolean isListening() {
    return ClientFiles.folder().isPresent();
  }

  /** A client's come in a file, so that no system's quoting or code page can change them. */
  static List<Document> arguments() {
    return ClientFiles.folder()
        .map(folder -> Document.json(TextFiles.read(folder.resolve("arguments.json"))).items())
        .orElse(List.of());
  }

  /** The arguments of a command line, with each keyword as a flag or an input. */
  static String[] resolve(List<Document> arguments, CommandSpec command) {
    return arguments.stream()
        .flatMap(
            sent ->
                sent.scalar() != null
                    ? Stream.of(sent.text())
                    : ClientKeyword.read(sent).arguments(command))
        .toArray(String[]::new);
  }

  static void warning(PrintWriter err, String text) {
    err.println(isListening() ? event("warning", text) : "warning: " + text);
  }

  static void error(PrintWriter err, String text) {
    err.println(isListening() ? event("error", text) : text);
  }

  /** One line of JSON, without its line break. */
  static String event(String kind, String text) {
    Map<String, Object> event = Json.object("event", kind, "text", text);
    Matcher place = PLACED.matcher(text);
    if (kind.equals("error") && place.lookingAt()) {
      event.put("file", place.group(1));
      event.put("line", Integer.valueOf(place.group(2)));
      event.put("column", Integer.valueOf(place.group(3)));
    }
    return Json.line(event).strip();
  }
}
