package org.lockstep.language.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListsTest {
  private long work;

  private void count(long items) {
    work += items;
  }

  @Test
  void editsAgreeWithAnArrayListAndLeaveTheOldListAlone() {
    SplittableRandom random = new SplittableRandom(1);
    List<Value> expected = new ArrayList<>();
    Value list = ListValue.of();
    for (int edit = 0; edit < 3000; edit++) {
      List<Value> before = List.copyOf(expected);
      Value old = list;
      Value more =
          Lists.range(Work.FREE, new Value.Num(random.nextInt(8) == 0 ? random.nextInt(200) : 1));
      int at = random.nextInt(Math.max(1, expected.size()));
      switch (expected.isEmpty() ? 0 : random.nextInt(5)) {
        case 0 -> {
          list = Lists.append(Work.FREE, list, more);
          expected.addAll(Values.list(more).items());
        }
        case 1 -> {
          list = Lists.append(Work.FREE, more, list);
          expected.addAll(0, Values.list(more).items());
        }
        case 2 -> {
          list = Lists.removeAt(Work.FREE, list, new Value.Num(at));
          expected.remove(at);
        }
        case 3 -> {
          list = Lists.replaceAt(Work.FREE, list, new Value.Num(at), new Value.Num(-edit));
          expected.set(at, new Value.Num(-edit));
        }
        default -> {
          int from = at / 50;
          int to = expected.size() - at / 100;
          list = Lists.slice(Work.FREE, list, new Value.Num(from), new Value.Num(to));
          expected = new ArrayList<>(expected.subList(from, to));
        }
      }
      assertThat(
              IntStream.range(0, expected.size())
                  .mapToObj(Values.list(list)::get)
                  .toList()
                  .equals(expected))
          .isTrue();
      assertThat(Values.list(old).items().equals(before)).isTrue();
    }
    assertThat(expected).hasSizeGreaterThan(1000);
  }

  /** Copying would take 50,000 items a step, and an unbalanced tree 3,000. */
  @ParameterizedTest
  @ValueSource(strings = {"append", "prepend", "replace", "tail"})
  void itemByItemIsNotQuadratic(String how) {
    int n = 100_000;
    Value one = new Value.Num(1);
    Value list = Lists.range(Work.FREE, new Value.Num(how.endsWith("pend") ? 0 : n));
    for (int i = 0; i < n; i++) {
      list =
          switch (how) {
            case "append" -> Lists.append(this::count, list, ListValue.of(one));
            case "prepend" -> Lists.append(this::count, ListValue.of(one), list);
            case "replace" -> Lists.replaceAt(this::count, list, new Value.Num(i), one);
            default -> Lists.slice(this::count, list, one, new Value.Num(n - i));
          };
    }
    assertThat(Values.number(Lists.sum(list))).isEqualTo(how.equals("tail") ? 0 : n);
    assertThat(work / n).isBetween(1L, 600L);
  }
}
