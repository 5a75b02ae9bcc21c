package org.lockstep.report;

import java.util.List;
import java.util.Map;
import org.lockstep.inference.Posterior;

/** The findings of one {@code run}, by any method. */
public interface Report {
  Map<String, Posterior.Marginal> marginals();

  List<String> warnings();

  String text();

  String json();

  Page page();
}
