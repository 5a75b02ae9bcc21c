package org.lockstep.study.report;

/** A report that goes to the terminal and to a page at once. Figures go only to the page. */
public final class ReportWriter {
  private final StringBuilder text = new StringBuilder();
  private final Page page;

  public ReportWriter(String title) {
    page = new Page(title);
    text.append(title).append('\n');
  }

  public void heading(String heading) {
    text.append('\n').append(heading).append('\n');
    page.heading(heading);
  }

  public void say(String sentence) {
    print(sentence);
    page.paragraph(sentence);
  }

  /** A sentence that the page sets above the rest in weight. */
  public void lead(String sentence) {
    print(sentence);
    page.lead(sentence);
  }

  /** For the terminal alone. */
  public void print(String sentence) {
    text.append(sentence).append('\n');
  }

  /** A table with no rows is left out. */
  public void show(Table table) {
    if (!table.rows().isEmpty()) {
      text.append('\n').append(table.text());
      page.table(table);
    }
  }

  public Page page() {
    return page;
  }

  public String text() {
    return text.toString();
  }
}
