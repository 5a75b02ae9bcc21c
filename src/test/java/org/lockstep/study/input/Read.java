package org.lockstep.study.input;

import java.util.ArrayList;
import java.util.List;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.phylo.tree.TreeOptions;
import org.lockstep.support.Source;

/** What reading a data file gave. In the text, ¶ stands for a line break and → for a tab. */
record Read(Value value, List<String> warnings) {
  static Read of(String name, String text) {
    return of(name, text, TreeOptions.DEFAULT);
  }

  static Read of(String name, String text, TreeOptions options) {
    List<String> warnings = new ArrayList<>();
    Source file = new Source(name, text.replace('¶', '\n').replace('→', '\t'));
    return new Read(new DataFiles(options, warnings::add).read(file), warnings);
  }

  String shown() {
    return Values.show(value);
  }
}
