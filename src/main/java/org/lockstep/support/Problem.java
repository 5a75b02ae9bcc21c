package org.lockstep.support;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An error meant for the user. Its message is complete: it is printed with no stack trace. */
public class Problem extends RuntimeException {
  /** Whose fault it is, which decides the exit status. */
  public enum Kind {
    /** Bad usage or input, found before anything runs. */
    INPUT,
    /** The model or the inference failed while running. */
    RUN
  }

  /**
   * A step on the way to the error.
   *
   * @param how "called" or "imported"
   */
  public record Caller(String how, Position position) {}

  /** A longer chain of callers loses its middle. */
  private static final int CALLERS_AT_EACH_END = 5;

  private final Kind kind;
  private final @Nullable Position position;
  private final String detail;
  private final List<String> inputs;
  private final List<Caller> callers;

  public Problem(Kind kind, @Nullable Position position, String detail) {
    this(kind, position, detail, List.of());
  }

  public Problem(Kind kind, @Nullable Position position, String detail, List<String> inputs) {
    this(kind, position, detail, inputs, List.of());
  }

  Problem(
      Kind kind,
      @Nullable Position position,
      String detail,
      List<String> inputs,
      List<Caller> callers) {
    super(
        position == null
            ? detail
            : position + ": " + detail + "\n" + position.excerpt() + chain(callers));
    this.kind = kind;
    this.position = position;
    this.detail = detail;
    this.inputs = inputs;
    this.callers = callers;
  }

  private static String chain(List<Caller> callers) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < callers.size(); i++) {
      Caller caller = callers.get(i);
      if (i < CALLERS_AT_EACH_END || i >= callers.size() - CALLERS_AT_EACH_END) {
        text.append(
            "\n  " + caller.how + " at " + caller.position + ": " + caller.position.words());
      } else if (i == CALLERS_AT_EACH_END) {
        text.append("\n  ...");
      }
    }
    return text.toString();
  }

  public static Problem input(@Nullable Position position, String detail) {
    return new Problem(Kind.INPUT, position, detail);
  }

  public static Problem input(String detail) {
    return input(null, detail);
  }

  public static Problem run(@Nullable Position position, String detail) {
    return new Problem(Kind.RUN, position, detail);
  }

  public static Problem run(String detail) {
    return run(null, detail);
  }

  /** The same problem with a remark in parentheses. */
  public Problem noting(String remark) {
    return copy(detail + " (" + remark + ")", inputs, callers);
  }

  /** The same problem with what led to it. */
  public Problem causedBy(List<String> suspects, List<Caller> chain) {
    return copy(detail, suspects, chain);
  }

  Problem copy(String detail, List<String> inputs, List<Caller> callers) {
    return new Problem(kind, position, detail, inputs, callers);
  }

  /** The calls and imports that led to the position, from the innermost to the user's own line. */
  public List<Caller> callers() {
    return callers;
  }

  /** The inputs whose values may be at fault. */
  public List<String> inputs() {
    return inputs;
  }

  /** The position, the detail and the user's own line that led there, on one line. */
  public String brief() {
    return (position == null ? "" : position + ": ")
        + detail
        + (callers.isEmpty() ? "" : "; reached from " + callers.get(callers.size() - 1).position);
  }

  public Kind kind() {
    return kind;
  }

  public @Nullable Position position() {
    return position;
  }

  /** The message without its position, excerpt and callers. */
  public String detail() {
    return detail;
  }
}
