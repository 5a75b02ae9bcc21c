package org.lockstep.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lockstep.language.data.Document;
import org.lockstep.study.input.LoadedModel;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.support.ClientFiles;
import org.lockstep.support.Json;
import org.lockstep.support.Problem;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;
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
                    : ClientKeyword.read(sent).arguments(command, name -> isInput(name, arguments)))
        .toArray(String[]::new);
  }

  /** The models are the last argument, or the values of --model and --models. */
  private static boolean isInput(String name, List<Document> arguments) {
    List<String> texts =
        arguments.stream().filter(sent -> sent.scalar() != null).map(Document::text).toList();
    List<String> listed =
        texts.stream()
            .filter(text -> text.matches("--models?=.*"))
            .flatMap(text -> Stream.of(text.substring(text.indexOf('=') + 1).split(",", -1)))
            .toList();
    return (listed.isEmpty() ? texts.subList(texts.size() - 1, texts.size()) : listed)
        .stream()
            .filter(model -> Workspace.bundled(model).isEmpty())
            .anyMatch(
                model -> {
                  try {
                    return new LoadedModel(ModelFiles.load(model, Path.of(""), Workspace.onDisk()))
                        .takes(name);
                  } catch (Problem noModel) {
                    return false;
                  }
                });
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
