package org.lockstep.study.report;

import java.util.stream.Stream;
import org.lockstep.phylo.rates.RateKind;
import org.lockstep.phylo.rates.RateMap;

/** Tables with a mean and an interval for each of the three rates. */
public final class RatesTable {
  public static final String INTERVAL = Math.round(100 * RateMap.LEVEL) + "% interval";

  private final Table table;

  /** The rates come after the named columns. */
  public RatesTable(String... first) {
    table =
        new Table(
            Stream.concat(
                    Stream.of(first),
                    Stream.of(RateKind.values()).flatMap(rate -> Stream.of(rate.words(), INTERVAL)))
                .toArray(String[]::new));
  }

  public void add(RateMap.Rates rates, String... first) {
    table.add(
        Stream.concat(
                Stream.of(first),
                Stream.of(RateKind.values())
                    .map(rates::get)
                    .flatMap(rate -> Stream.of(Table.brief(rate.mean()), range(rate))))
            .toArray(String[]::new));
  }

  public Table table() {
    return table;
  }

  public static String range(RateMap.Interval interval) {
    return Table.brief(interval.low()) + " to " + Table.brief(interval.high());
  }
}
