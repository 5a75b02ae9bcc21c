package org.lockstep.study.draws;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.lockstep.inference.estimate.Evidence;

/** Resamples spooled draws, one on each line, so that those of different runs count alike. */
final class EqualWeights {
  /** Takes a line once for each copy of it. Copies are numbered from 1. */
  interface Taker {
    void take(long number, String line) throws IOException;
  }

  /** So many lines in a row, which share this log weight between them. */
  private record Stretch(int lines, double logWeight) {}

  private final List<Stretch> stretches = new ArrayList<>();

  void add(int lines, double logWeight) {
    if (lines > 0) {
      stretches.add(new Stretch(lines, logWeight));
    }
  }

  long lines() {
    return stretches.stream().mapToLong(Stretch::lines).sum();
  }

  /** Systematic resampling with the offset one half, which leaves equal weights as they are. */
  void resample(BufferedReader from, long count, Taker taker) throws IOException {
    double logTotal = Evidence.logSum(stretches.stream().mapToDouble(Stretch::logWeight).toArray());
    double due = 0;
    long taken = 0;
    for (Stretch stretch : stretches) {
      for (int i = 0; i < stretch.lines; i++) {
        String line = from.readLine();
        due += (double) count * Math.exp(stretch.logWeight - logTotal) / stretch.lines;
        while (taken < Math.round(due)) {
          taker.take(++taken, line);
        }
      }
    }
  }
}
