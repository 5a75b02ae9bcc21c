package org.lockstep.data;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.lockstep.source.Position;
import org.lockstep.source.Problem;

/** Reads the first tree of a NEXUS file's TREES blocks, and skips every other command. */
final class NexusReader {
  private static final String STOPS = " \t\n,;=";

  private NexusReader() {}

  static Clade read(Scanner in) {
    Position start = in.here();
    in.label(STOPS);
    Map<String, String> names = new HashMap<>();
    String block = "";
    while (in.peek() != Scanner.END) {
      String command = in.label(STOPS).toLowerCase(Locale.ROOT);
      if (block.equals("trees") && (command.equals("tree") || command.equals("utree"))) {
        while (!in.accept('=')) {
          if (in.label(STOPS).isEmpty()) {
            throw in.expected("'=' and a tree");
          }
        }
        return NewickReader.read(in, names);
      } else if (block.equals("trees") && command.equals("translate")) {
        do {
          names.put(in.label(STOPS), in.label(",;\n"));
        } while (in.accept(',') && in.peek() != ';');
      } else if (command.equals("begin")) {
        block = in.label(STOPS).toLowerCase(Locale.ROOT);
      }
      skipCommand(in);
    }
    throw Problem.input(start, "this NEXUS file has no tree in a TREES block");
  }

  private static void skipCommand(Scanner in) {
    while (!in.accept(';') && in.peek() != Scanner.END) {
      if (!in.accept(',') && !in.accept('=')) {
        in.label(STOPS);
      }
    }
  }
}
