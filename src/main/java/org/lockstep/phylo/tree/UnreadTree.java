package org.lockstep.phylo.tree;

import java.util.function.Supplier;

/** One of a file's trees. It is read only when it is picked, because a file can hold thousands. */
record UnreadTree(String name, Supplier<WrittenTree> reader) {
  /** BEAST, MrBayes and RevBayes name a tree after its step of the chain. */
  boolean isStartingTree() {
    return name.matches("(?i)(state_|gen\\.|iteration )0|(gen|rep)\\.1");
  }
}
