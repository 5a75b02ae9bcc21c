package org.lockstep.phylo.simulate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;

/**
 * A node of a simulated tree, with what truly happened on the branch above it. The root's branch
 * has no length.
 */
public final class SimulatedNode {
  private static final RecordValue.Shape TIP =
      new RecordValue.Shape(List.of("age", "isLeaf", "name"));
  private static final RecordValue.Shape SPLIT =
      new RecordValue.Shape(List.of("age", "isLeaf", "left", "right", "name"));

  private final double age;
  private final List<SimulatedNode> children;
  private final LineageState last;
  private String name = "";
  private double start;
  private double births;
  private double deaths;
  private int shifts;

  SimulatedNode(double age, LineageState last, List<SimulatedNode> children) {
    this.age = age;
    this.last = last;
    this.children = children;
    start = age;
  }

  /** Adds an older stretch, with the integrals of its two rates. */
  void extend(double from, double moreBirths, double moreDeaths, int moreShifts) {
    start = from;
    births += moreBirths;
    deaths += moreDeaths;
    shifts += moreShifts;
  }

  void nameTips() {
    int count = 0;
    for (SimulatedNode node : preorder()) {
      if (node.children.isEmpty()) {
        node.name = "t" + ++count;
      }
    }
  }

  /** The age at its younger end. */
  public double age() {
    return age;
  }

  public double length() {
    return start - age;
  }

  /** None, or the left and the right. */
  public List<SimulatedNode> children() {
    return children;
  }

  /** Tips are t1, t2 and so on from left to right. A split's name is empty. */
  public String name() {
    return name;
  }

  /** The mean over the branch's length. */
  public double speciation() {
    return length() > 0 ? births / length() : speciationAtEnd();
  }

  /** The mean over the branch's length. */
  public double extinction() {
    return length() > 0 ? deaths / length() : extinctionAtEnd();
  }

  public double speciationAtEnd() {
    return last.birth().at(age);
  }

  public double extinctionAtEnd() {
    return last.death().at(age);
  }

  /** At its younger end. */
  public int state() {
    return last.index();
  }

  /** How many shifts or changes of state struck the branch. */
  public int shifts() {
    return shifts;
  }

  /** This node, then all of its left side, then all of its right. */
  public List<SimulatedNode> preorder() {
    List<SimulatedNode> nodes = new ArrayList<>();
    Deque<SimulatedNode> rest = new ArrayDeque<>(List.of(this));
    while (!rest.isEmpty()) {
      SimulatedNode node = rest.pop();
      nodes.add(node);
      for (int i = node.children.size() - 1; i >= 0; i--) {
        rest.push(node.children.get(i));
      }
    }
    return nodes;
  }

  /** The tree below this node, as models take it and as {@code NewickWriter} writes it. */
  public Value value() {
    List<SimulatedNode> nodes = preorder();
    Deque<Value> made = new ArrayDeque<>();
    for (int i = nodes.size() - 1; i >= 0; i--) {
      SimulatedNode node = nodes.get(i);
      Value at = new Value.Num(node.age);
      Value label = new Value.Str(node.name);
      made.push(
          node.children.isEmpty()
              ? new RecordValue(TIP, at, Value.Bool.TRUE, label)
              : new RecordValue(SPLIT, at, Value.Bool.FALSE, made.pop(), made.pop(), label));
    }
    return made.pop();
  }
}
