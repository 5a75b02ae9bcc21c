package org.lockstep.phylo.rates;

import java.util.Locale;

/** A kind of rate. Each counts events on one lineage in a unit of time. */
public enum RateKind {
  SPECIATION,
  EXTINCTION,
  NET_DIVERSIFICATION;

  double of(double speciation, double extinction) {
    return switch (this) {
      case SPECIATION -> speciation;
      case EXTINCTION -> extinction;
      case NET_DIVERSIFICATION -> speciation - extinction;
    };
  }

  /** Its name in tables and files. */
  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String words() {
    return column().replace('_', ' ');
  }
}
