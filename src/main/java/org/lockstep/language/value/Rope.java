package org.lockstep.language.value;

import org.jspecify.annotations.Nullable;

/**
 * A long list as a balanced (AVL) tree of arrays. Joining and cutting share all but one path of the
 * tree, so a particle and each of its clones can extend one list without copying it.
 */
final class Rope extends ListValue {
  /** Up to this length, copying an array is the quickest. */
  private static final int LEAF = 64;

  private final ListValue left;
  private final ListValue right;
  private final int size;
  private final int height;

  /** Threads may race on these two, which only decide how soon reading gets quicker. */
  private int reads;

  private @Nullable ListValue flattened;

  private Rope(ListValue left, ListValue right) {
    this.left = left;
    this.right = right;
    this.size = left.size() + right.size();
    this.height = 1 + Math.max(height(left), height(right));
  }

  private static int height(ListValue list) {
    return list instanceof Rope rope ? rope.height : 0;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Value get(int index) {
    ListValue flat = flattened;
    return flat != null ? flat.get(index) : search(index);
  }

  /** Once the reads have cost as much as a copy would, an array takes over. */
  private Value search(int index) {
    if (++reads > size / 4) {
      flattened = ListValue.of(toArray(0, size));
    }
    ListValue part = this;
    int rest = index;
    while (part instanceof Rope rope) {
      int before = rope.left.size();
      part = rest < before ? rope.left : rope.right;
      rest -= rest < before ? 0 : before;
    }
    return part.get(rest);
  }

  @Override
  void copy(int from, int to, Value[] into, int at) {
    int middle = left.size();
    if (from < middle) {
      left.copy(from, Math.min(to, middle), into, at);
    }
    if (to > middle) {
      right.copy(Math.max(from - middle, 0), to - middle, into, at + Math.max(middle - from, 0));
    }
  }

  /**
   * Lists of like length are copied: an item is then copied again only as its list grows by half.
   */
  static ListValue append(Work work, ListValue a, ListValue b) {
    int total = a.size() + b.size();
    return total <= LEAF || Math.min(a.size(), b.size()) >= total / 3
        ? copyBoth(work, a, b)
        : join(work, a, b);
  }

  private static ListValue copyBoth(Work work, ListValue a, ListValue b) {
    work.count(a.size() + b.size());
    Value[] items = new Value[a.size() + b.size()];
    a.copy(0, a.size(), items, 0);
    b.copy(0, b.size(), items, a.size());
    return ListValue.of(items);
  }

  /** A short array goes down to the nearest leaf, which it may fit into. */
  static ListValue join(Work work, ListValue a, ListValue b) {
    if (a.size() == 0 || b.size() == 0) {
      return a.size() == 0 ? b : a;
    } else if (a instanceof Rope rope && (rope.height > height(b) + 1 || isShort(b))) {
      work.count(Work.ITEMS_PER_STEP);
      return balance(rope.left, join(work, rope.right, b));
    } else if (b instanceof Rope rope && (rope.height > height(a) + 1 || isShort(a))) {
      work.count(Work.ITEMS_PER_STEP);
      return balance(join(work, a, rope.left), rope.right);
    }
    return isShort(a) && isShort(b) && a.size() + b.size() <= LEAF
        ? copyBoth(work, a, b)
        : new Rope(a, b);
  }

  private static boolean isShort(ListValue list) {
    return list instanceof Flat && list.size() < LEAF;
  }

  /** Joins trees whose heights differ by at most 2. */
  private static ListValue balance(ListValue a, ListValue b) {
    if (a instanceof Rope high && high.height > height(b) + 1) {
      return high.right instanceof Rope inner && inner.height > height(high.left)
          ? new Rope(new Rope(high.left, inner.left), new Rope(inner.right, b))
          : new Rope(high.left, new Rope(high.right, b));
    } else if (b instanceof Rope high && high.height > height(a) + 1) {
      return high.left instanceof Rope inner && inner.height > height(high.right)
          ? new Rope(new Rope(a, inner.left), new Rope(inner.right, high.right))
          : new Rope(new Rope(a, high.left), high.right);
    }
    return new Rope(a, b);
  }

  /** A long array that is cut becomes a tree, so that the next cut is cheap. */
  static ListValue slice(Work work, ListValue list, int from, int to) {
    if (to - from == list.size()) {
      return list;
    } else if (to - from <= LEAF) {
      work.count(to - from);
      return ListValue.of(list.toArray(from, to));
    } else if (list instanceof Rope rope) {
      int middle = rope.left.size();
      return join(
          work,
          slice(work, rope.left, Math.min(from, middle), Math.min(to, middle)),
          slice(work, rope.right, Math.max(from - middle, 0), Math.max(to - middle, 0)));
    }
    int middle = (from + to) >>> 1;
    return new Rope(slice(work, list, from, middle), slice(work, list, middle, to));
  }
}
