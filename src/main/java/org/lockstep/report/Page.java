package org.lockstep.report;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lockstep.source.TextFiles;

/**
 * A self-contained HTML page. The template escapes everything but the figures, which escape
 * themselves.
 */
public final class Page {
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
    blocks.add(Map.of("svg", svg));
  }

  public void listing(List<Listing.Line> lines) {
    blocks.add(
        Map.of(
            "listing",
            Map.of(
                "lines",
                lines.stream()
                    .map(line -> Map.of("mark", line.mark(), "text", line.text()))
                    .toList())));
  }

  /** Writes the page, and beside it each figure under a name that starts with {@code prefix}. */
  public List<Path> save(Path file, String prefix) {
    List<Path> written = new ArrayList<>(List.of(file));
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
    return written;
  }
}
