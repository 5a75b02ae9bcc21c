package org.lockstep.runtime.interpreter;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.language.term.PausePlan;

/** A {@link PausePlan.Context} as a table by label. The null context never pauses. */
public final class CallContext {
  /** One callee of a call, chained to the call's others. A weight that pauses has one too. */
  private record Target(int function, CallContext context, @Nullable Target other) {}

  private final int firstSite;
  private final @Nullable Target[] targets;

  private CallContext(PausePlan.Context planned) {
    IntSummaryStatistics sites =
        Stream.concat(
                planned.pauses().stream(),
                planned.calls().keySet().stream().map(PausePlan.Edge::call))
            .mapToInt(Integer::intValue)
            .summaryStatistics();
    firstSite = sites.getCount() == 0 ? 0 : sites.getMin();
    targets = new Target[sites.getCount() == 0 ? 0 : sites.getMax() - firstSite + 1];
  }

  /** The top level's context. */
  static CallContext root(PausePlan plan) {
    List<CallContext> contexts = plan.contexts().stream().map(CallContext::new).toList();
    for (int i = 0; i < contexts.size(); i++) {
      CallContext context = contexts.get(i);
      PausePlan.Context planned = plan.contexts().get(i);
      planned.pauses().forEach(site -> context.add(site, PausePlan.ANY_FUNCTION, context));
      planned
          .calls()
          .forEach(
              (edge, callee) -> context.add(edge.call(), edge.function(), contexts.get(callee)));
    }
    return contexts.get(0);
  }

  private void add(int site, int function, CallContext callee) {
    targets[site - firstSite] = new Target(function, callee, targets[site - firstSite]);
  }

  private static @Nullable Target at(@Nullable CallContext context, int site) {
    if (context == null) {
      return null;
    }
    int index = site - context.firstSite;
    return index >= 0 && index < context.targets.length ? context.targets[index] : null;
  }

  public static boolean pauses(@Nullable CallContext context, int site) {
    return at(context, site) != null;
  }

  /** The context in which the lambda labelled {@code function} runs when called at a site. */
  public static @Nullable CallContext callee(
      @Nullable CallContext context, int site, int function) {
    Target first = at(context, site);
    if (first == null) {
      return null;
    }
    return first.function == function ? first.context : search(first, function);
  }

  private static @Nullable CallContext search(Target first, int function) {
    for (Target target = first; target != null; target = target.other) {
      if (target.function == function || target.function == PausePlan.ANY_FUNCTION) {
        return target.context;
      }
    }
    return null;
  }
}
