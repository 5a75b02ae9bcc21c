package org.lockstep.phylo;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.language.term.Program;
import org.lockstep.language.term.Term;
import org.lockstep.language.value.ListValue;
import org.lockstep.language.value.RecordValue;
import org.lockstep.language.value.Value;
import org.lockstep.language.value.Values;
import org.lockstep.support.TextFiles;
import org.lockstep.testing.Programs;

class ExamplesTest {
  private static final Path FOLDER = Path.of("experiments/examples");

  private static Map<String, Value> inputsOf(Program program) {
    Map<String, Value> inputs = new HashMap<>();
    Map.of("dna", "made-up.fasta", "tree", "made-up.nwk", "traits", "made-up-traits.csv")
        .forEach(
            (name, file) -> inputs.put(name, Programs.data(TextFiles.read(FOLDER.resolve(file)))));
    Map.of("lambda0", 0.2, "lambda1", 0.4, "mu0", 0.1, "mu1", 0.05, "q", 0.1)
        .forEach((name, rate) -> inputs.put(name, new Value.Num(rate)));
    inputs.put("exchanges", ListValue.ofNumbers(new double[] {0.1, 0.3, 0.05, 0.1, 0.4, 0.05}));
    inputs.put("frequencies", ListValue.ofNumbers(new double[] {0.3, 0.2, 0.15, 0.35}));
    inputs.keySet().retainAll(program.inputs().stream().map(Term.Input::name).toList());
    return inputs;
  }

  /** The answers are from exact.R, beside the models. */
  @ParameterizedTest
  @CsvSource({
    "jukes-cantor, 1500, -41.47066, rootAge, 0.29728",
    "gtr, 1500, -38.98004, rootAge, 0.26729",
    "bisse, 5000, -9.52864, root, 0.18628",
    "brownian, 1000, -7.95009, sigma2, 0.30767",
    "epidemic, 2000, -11.17911, contacts, 1.47701"
  })
  void matchesTheExactAnswer(
      String model, int particles, double evidence, String field, double mean) {
    Program program = Programs.bundled(FOLDER.resolve(model + ".ppl").toString());
    Job job = Job.prepare(program, inputsOf(program), Settings.of(Method.ALIGNED, particles));
    assertThat(job.warnings()).isEmpty();
    List<RunOutcome> runs = Programs.replicates(job, 30);
    Programs.assertEvidence(runs, evidence);
    // A run's mean is unbiased once it is multiplied by the run's evidence.
    Programs.assertMean(
        runs.stream()
            .mapToDouble(run -> Math.exp(run.logEvidence() - evidence) * meanOf(run, field) / mean),
        1);
  }

  private static double meanOf(RunOutcome run, String field) {
    return run.draws().stream()
        .mapToDouble(draw -> Values.number(RecordValue.field(draw, field.intern())))
        .average()
        .orElseThrow();
  }
}
