package org.lockstep.phylo.dna;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.lockstep.language.distribution.RandomStream;

/**
 * How the ages of a tree's splits are distributed, if every order of joins is equally likely. Ages
 * come youngest first.
 */
sealed interface SplitAges {
  double[] draw(int tips, RandomStream random);

  /** That of one tree with labelled tips and these ages. */
  double logDensity(double[] ages);

  /** Each pair of lineages joins at this rate (Kingman, 1982). */
  record Coalescent(double rate) implements SplitAges {
    @Override
    public double[] draw(int tips, RandomStream random) {
      double[] ages = new double[tips - 1];
      Arrays.setAll(
          ages, i -> (i == 0 ? 0 : ages[i - 1]) + random.exponential() / joinRate(tips - i));
      return ages;
    }

    private double joinRate(int lineages) {
      return rate * lineages * (lineages - 1) / 2;
    }

    @Override
    public double logDensity(double[] ages) {
      double log = ages.length * Math.log(rate);
      for (int i = 0; i < ages.length; i++) {
        log -= joinRate(ages.length + 1 - i) * (ages[i] - (i == 0 ? 0 : ages[i - 1]));
      }
      return log;
    }
  }

  /**
   * A birth-death process with so many living species, and a flat prior on its origin (Gernhard,
   * 2008). The origin and the splits are then the sorted values of independent draws.
   */
  record BirthsAndDeaths(double birth, double death) implements SplitAges {
    @Override
    public double[] draw(int tips, RandomStream random) {
      return DoubleStream.generate(
              () ->
                  Math.log1p((1 - death / birth) * Math.expm1(random.exponential()))
                      / (birth - death))
          .limit(tips)
          .sorted()
          .limit(tips - 1L)
          .toArray();
    }

    /** The log of the chance that one of those draws is older. */
    private double logOlder(double age) {
      double net = birth - death;
      return -net * age - Math.log1p(-death / net * Math.expm1(-net * age));
    }

    @Override
    public double logDensity(double[] ages) {
      double log =
          ages.length * Math.log(2 * birth)
              - LogGamma.value(ages.length + 1.0)
              + logOlder(ages[ages.length - 1]);
      for (double age : ages) {
        log += 2 * logOlder(age) + (birth - death) * age;
      }
      return log;
    }
  }
}
