package org.lockstep.phylo;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lockstep.language.data.Document;
import org.lockstep.support.Json;
import org.lockstep.support.Source;
import org.lockstep.support.Workspace;

/**
 * What a model's comments say of it, for reports.
 *
 * @param description the comment that opens the file, up to its first tag
 * @param tags the lines of that comment such as {@code Source (Yule 1925): ...}, by what stands
 *     before the colon
 * @param meanings by a parameter's name, the comment after the line that defines it: its meaning, a
 *     semicolon and its unit
 */
public record ModelNotes(
    String description, Map<String, String> tags, Map<String, String> meanings) {
  public static final ModelNotes NONE = new ModelNotes("", Map.of(), Map.of());

  private static final Pattern TAG =
      Pattern.compile("(Source \\(.+?\\)|Caution|Trait|Particles): *(.*)");
  private static final Pattern MEANING =
      Pattern.compile("(?m)^(?:input +)?(\\w+) *[~=][^\"\\n]*?// *([^;\\n]+;.+)$");
  private static final String SOURCE = "Source (";

  public static ModelNotes of(Source model) {
    StringJoiner description = new StringJoiner(" ");
    Map<String, String> tags = new LinkedHashMap<>();
    String tag = null;
    for (String line : model.text().lines().takeWhile(text -> text.startsWith("//")).toList()) {
      String text = line.substring(2).strip();
      Matcher opening = TAG.matcher(text);
      if (opening.matches()) {
        tag = opening.group(1);
        text = opening.group(2);
      }
      if (tag == null) {
        description.add(text);
      } else {
        tags.merge(tag, text, (before, more) -> before + " " + more);
      }
    }
    Map<String, String> meanings = new LinkedHashMap<>();
    MEANING
        .matcher(model.text())
        .results()
        .forEach(line -> meanings.put(line.group(1), line.group(2).strip()));
    return new ModelNotes(description.toString(), tags, meanings);
  }

  /** Both forms of a bundled model have the notes of the one with a computed likelihood. */
  public static Optional<ModelNotes> ofBundled(String model) {
    return Workspace.bundled(BundledModels.analytic(model)).map(ModelNotes::of);
  }

  public String firstSentence() {
    return description.replaceFirst("(?<=\\.) [A-Z].*", "");
  }

  public Optional<String> tag(String name) {
    return Optional.ofNullable(tags.get(name));
  }

  /** Each full reference, by how it is cited. */
  public Map<String, String> sources() {
    Map<String, String> sources = new LinkedHashMap<>();
    tags.forEach(
        (tag, text) -> {
          if (tag.startsWith(SOURCE)) {
            sources.put(tag.substring(SOURCE.length(), tag.length() - 1), text);
          }
        });
    return sources;
  }

  public Map<String, Object> json() {
    return Json.object("description", description, "tags", tags, "meanings", meanings);
  }

  public static ModelNotes read(Document stored) {
    return new ModelNotes(
        stored.get("description").text(), texts(stored.get("tags")), texts(stored.get("meanings")));
  }

  private static Map<String, String> texts(Document mapping) {
    return mapping.each(Document::text);
  }
}
