package org.lockstep.analysis;

import java.util.LinkedHashMap;
import java.util.Map;
import org.lockstep.core.Term;

/** Stands for all functions, lists or records made at one place. Compared by identity. */
sealed interface Atom {
  final class Closure implements Atom {
    final Term.Lambda lambda;
    final Instance home;

    Closure(Term.Lambda lambda, Instance home) {
      this.lambda = lambda;
      this.home = home;
    }
  }

  /** A record, with a cell per field, or a list, with one cell for all its items. */
  final class Structure implements Atom {
    /** No field can have this name, because source text never holds a NUL. */
    static final String ITEMS = "\0";

    final Map<String, Cell> parts = new LinkedHashMap<>();
  }
}
