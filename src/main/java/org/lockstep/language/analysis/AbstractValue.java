package org.lockstep.language.analysis;

import java.util.LinkedHashMap;
import java.util.Map;
import org.lockstep.language.term.Term;

/** Stands for all functions, lists or records made at one place. Compared by identity. */
sealed interface AbstractValue {
  final class Closure implements AbstractValue {
    final Term.Lambda lambda;
    final FunctionInstance home;

    Closure(Term.Lambda lambda, FunctionInstance home) {
      this.lambda = lambda;
      this.home = home;
    }
  }

  /**
   * A record, with a cell per field, a list, with one cell for all its items, or a distribution
   * over lists.
   */
  final class Structure implements AbstractValue {
    /** No field can have a name that starts so, because source text never holds a NUL. */
    static final String ITEMS = "\0";

    /**
     * A matrix's row stands for a number too, since a product with a plain list is a plain list.
     */
    static final String AS_NUMBER = "\0number";

    static final String PARAMETERS = "\0parameters";

    /** The length of a distribution's draws. */
    static final String DIMENSION = "\0dimension";

    static boolean isField(String part) {
      return !part.startsWith(ITEMS);
    }

    final Map<String, FlowSet> parts = new LinkedHashMap<>();
  }
}
