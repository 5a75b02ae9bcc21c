package org.lockstep.study.report;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lockstep.support.TextFiles;

/**
 * A self-contained HTML page. The template escapes everything but the figures, which escape
 * themselves.
 */
public final class Page {
  private static final Pattern NAMED = Pattern.compile("<figure id=\"([\\w-]+)\">");

  /** The figures of pages from the first release, which do not name them. */
  private static final Pattern UNNAMED =
      Pattern.compile(
          "(evidence|comparison|bayes-factors|posterior|posterior-mean|histogram|trace|barriers)(-\\d+)?");

  private final String title;
  private final List<Map<String, Object>> blocks = new ArrayList<>();
  private final Map<String, String> figures = new LinkedHashMap<>();

  public Page(String title) {
    this.title = title;
  }

  public void heading(String text) {
    blocks.add(Map.of("heading", text));
  }

  public void paragraph(String text) {
    blocks.add(Map.of("paragraph", text));
  }

  /** A paragraph that stands out. */
  public void lead(String text) {
    blocks.add(Map.of("lead", text));
  }

  /** A paragraph that begins with what it is about. */
  public void entry(String term, String text) {
    blocks.add(Map.of("entry", Map.of("term", term, "text", text)));
  }

  /** A list in small print. */
  public void notes(List<String> items) {
    blocks.add(Map.of("notes", Map.of("items", items)));
  }

  public void table(Table table) {
    blocks.add(Map.of("table", Map.of("header", table.header(), "rows", table.rows())));
  }

  /** Adds a figure. Its file is named after {@code kind}, with a number if there are several. */
  public void figure(String kind, String svg) {
    String name = kind;
    for (int number = 2; figures.containsKey(name); number++) {
      name = kind + "-" + number;
    }
    figures.put(name, svg);
    blocks.add(Map.of("svg", svg, "name", name));
  }

  public Set<String> figures() {
    return Collections.unmodifiableSet(figures.keySet());
  }

  public void listing(List<SourceListing.Line> lines) {
    blocks.add(
        Map.of(
            "listing",
            Map.of(
                "lines",
                lines.stream()
                    .map(line -> Map.of("mark", line.mark(), "text", line.text()))
                    .toList())));
  }

  /**
   * Writes the page, and beside it each figure under a name that starts with {@code prefix}. The
   * figures of a page that it replaces go too.
   */
  public List<Path> save(Path file, String prefix) {
    List<Path> written = new ArrayList<>(List.of(file));
    List<Path> earlier = figuresOf(file, prefix);
    String template = TextFiles.resource("/templates/page.html", "page").orElseThrow().text();
    StringWriter html = new StringWriter();
    new DefaultMustacheFactory()
        .compile(new StringReader(template), "page")
        .execute(html, Map.of("title", title, "blocks", blocks));
    TextFiles.write(file, html.toString());
    figures.forEach(
        (name, svg) -> {
          written.add(file.resolveSibling(prefix + name + ".svg"));
          TextFiles.write(written.get(written.size() - 1), svg);
        });
    for (Path stale : earlier.stream().filter(figure -> !written.contains(figure)).toList()) {
      try {
        Files.delete(stale);
      } catch (IOException e) {
        throw TextFiles.cannotWrite(stale, e);
      }
    }
    return written;
  }

  /** The figure files that were written beside a page, and that nobody has changed since. */
  public static List<Path> figuresOf(Path page, String prefix) {
    try {
      String html =
          Files.isRegularFile(page)
              ? new String(Files.readAllBytes(page), StandardCharsets.UTF_8)
              : "";
      Set<String> names =
          NAMED.matcher(html).results().map(found -> found.group(1)).collect(Collectors.toSet());
      if (!html.contains("<figure")) {
        return List.of();
      }
      List<Path> figures = new ArrayList<>();
      try (Stream<Path> beside = Files.list(page.toAbsolutePath().getParent())) {
        for (String file :
            beside
                .filter(Files::isRegularFile)
                .map(path -> path.getFileName().toString())
                .sorted()
                .toList()) {
          String name =
              file.startsWith(prefix) && file.endsWith(".svg")
                  ? file.substring(prefix.length(), file.length() - 4)
                  : "";
          if ((names.isEmpty() ? UNNAMED.matcher(name).matches() : names.contains(name))
              && html.contains(
                  new String(
                      Files.readAllBytes(page.resolveSibling(file)), StandardCharsets.UTF_8))) {
            figures.add(page.resolveSibling(file));
          }
        }
      }
      return figures;
    } catch (IOException e) {
      throw TextFiles.cannotWrite(page, e);
    }
  }
}
