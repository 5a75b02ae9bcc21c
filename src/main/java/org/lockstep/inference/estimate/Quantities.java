package org.lockstep.inference.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;

/**
 * Splits results into named numbers, Booleans and strings: {@code value}, a record's {@code
 * inner.both}, a list's {@code p[0]}. Each name is built once, however many results pass through.
 */
public final class Quantities {
  /** The name of a result that is not a record. */
  public static final String VALUE = "value";

  private static final int DEEPEST = 8;

  /** A place in a result. */
  private static final class Node {
    final String name;
    final Map<String, Node> fields = new HashMap<>();
    final List<Node> items = new ArrayList<>();

    Node(String name) {
      this.name = name;
    }
  }

  private final UnaryOperator<Value> digest;
  private final Node record = new Node("");
  private final Node plain = new Node(VALUE);
  private final Set<String> omitted = new LinkedHashSet<>();
  private int room;

  /**
   * Starts with no names.
   *
   * @param digest replaces a record that has a better summary than its fields, and keeps any other
   * @param most how many places inside lists and nested records get a name
   */
  public Quantities(UnaryOperator<Value> digest, int most) {
    this.digest = digest;
    this.room = most;
  }

  /** A result's outermost parts: a record's fields, or the value itself. */
  public static void forEachField(Value result, BiConsumer<String, Value> action) {
    if (result instanceof RecordValue fields) {
      for (int i = 0; i < fields.names().size(); i++) {
        action.accept(fields.names().get(i), fields.get(i));
      }
    } else {
      action.accept(VALUE, result);
    }
  }

  /** A number, or a Boolean as 0 or 1. */
  public static double number(Value leaf) {
    return leaf instanceof Value.Num x ? x.value() : Values.bool(leaf) ? 1 : 0;
  }

  /** Gives every number, Boolean and string of a result. */
  public void split(Value result, BiConsumer<String, Value> action) {
    if (!isNothing(result, 0)) {
      visit(result instanceof RecordValue ? record : plain, result, 0, action);
    }
  }

  /** What a program gives when it ends in a weight, or in a loop of them. */
  private static boolean isNothing(Value value, int depth) {
    return value == Value.Unit.UNIT
        || (depth < DEEPEST
            && value instanceof ListValue list
            && IntStream.range(0, list.size()).allMatch(i -> isNothing(list.get(i), depth + 1)));
  }

  private void visit(Node node, Value value, int depth, BiConsumer<String, Value> action) {
    if (value instanceof Value.Num || value instanceof Value.Bool || value instanceof Value.Str) {
      action.accept(node.name, value);
    } else if (depth < DEEPEST
        && value instanceof RecordValue
        && digest.apply(value) instanceof RecordValue fields) {
      for (int i = 0; i < fields.names().size(); i++) {
        String field = fields.names().get(i);
        Node child = node.fields.get(field);
        if (child == null && (depth == 0 || hasRoom(node))) {
          child = new Node(depth == 0 ? field : node.name + "." + field);
          node.fields.put(field, child);
        }
        if (child != null) {
          visit(child, fields.get(i), depth + 1, action);
        }
      }
    } else if (depth < DEEPEST && value instanceof ListValue list) {
      for (int i = 0; i < list.size() && (i < node.items.size() || hasRoom(node)); i++) {
        if (i == node.items.size()) {
          node.items.add(new Node(node.name + "[" + i + "]"));
        }
        visit(node.items.get(i), list.get(i), depth + 1, action);
      }
    } else {
      omitted.add(node.name);
    }
  }

  private boolean hasRoom(Node parent) {
    if (room == 0) {
      omitted.add(parent.name);
      return false;
    }
    room--;
    return true;
  }

  /** The places that held something else, or that were too deep or too many to name in full. */
  public List<String> omitted() {
    return List.copyOf(omitted);
  }
}
