package org.lockstep.phylo.nexus;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lockstep.support.Problem;
import org.lockstep.support.Source;

/** Steps through the commands of a NEXUS file, and keeps track of its blocks and taxa. */
public final class Nexus {
  private static final String OPENING =
      "#nexus[^\\s;\\[]*|(?=begin\\s+(taxa|trees|data|characters)\\s*;)";
  private static final Pattern FIRST =
      Pattern.compile("(?i)" + OPENING + "|(?=begin\\s+\\w+\\s*;)");
  private static final Pattern LATE = Pattern.compile("(?im)^[ \\t]*(" + OPENING + ")");

  /** How many characters of other text may stand before the opening. */
  private static final int PREAMBLE = 10_000;

  private final Scanner in;
  private String block = "";
  private String command = "";
  private List<String> taxa = List.of();
  private boolean started;

  private Nexus(Scanner in) {
    this.in = in;
  }

  /** Empty unless the file is NEXUS. Its {@code #NEXUS} line may be late or missing. */
  public static Optional<Nexus> open(Source source) {
    String text = source.text();
    int start;
    try {
      start = new Scanner(source, 0).here().offset();
    } catch (Problem unclosedComment) {
      return Optional.empty();
    }
    Matcher opening = FIRST.matcher(text).region(start, text.length());
    boolean found =
        opening.lookingAt()
            || (!text.startsWith("(", start)
                && opening
                    .usePattern(LATE)
                    .region(start, Math.min(text.length(), start + PREAMBLE))
                    .find());
    return found ? Optional.of(new Nexus(new Scanner(source, opening.end()))) : Optional.empty();
  }

  /** Skips what is left of this command, and reads the next one's name. False at the end. */
  public boolean next() {
    if (started) {
      in.skipStatement();
    }
    started = true;
    if (in.peek() == Scanner.END) {
      return false;
    }
    command = in.word().toLowerCase(Locale.ROOT);
    if (command.equals("begin")) {
      block = in.word().toLowerCase(Locale.ROOT);
    } else if (command.equals("taxlabels") && (block.equals("taxa") || inCharacters())) {
      taxa = in.words();
    }
    return true;
  }

  /** Stands after the command's name. */
  public Scanner in() {
    return in;
  }

  /** In small letters. */
  public String command() {
    return command;
  }

  /** The names of the last TAXLABELS command. */
  public List<String> taxa() {
    return taxa;
  }

  public boolean inCharacters() {
    return block.equals("data") || block.equals("characters");
  }

  /** SIMMAP has its own name for the block. */
  public boolean inTrees() {
    return block.equals("trees") || block.equals("smptrees");
  }

  public boolean atTree() {
    return inTrees() && (command.equals("tree") || command.equals("utree"));
  }

  public boolean atMatrix() {
    return inCharacters() && command.equals("matrix");
  }
}
