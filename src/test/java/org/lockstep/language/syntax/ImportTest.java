package org.lockstep.language.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.inference.smc.Job;
import org.lockstep.inference.smc.Method;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.inference.smc.Smc;
import org.lockstep.language.analysis.Analysis;
import org.lockstep.language.term.Program;
import org.lockstep.study.input.ModelFiles;
import org.lockstep.support.TextFiles;
import org.lockstep.support.Workspace;

class ImportTest {
  @TempDir Path folder;

  private Program compile(String main, String library) throws IOException {
    Files.writeString(Files.createDirectories(folder.resolve("lib")).resolve("a.ppl"), library);
    return ModelFiles.compile(
        TextFiles.read(Files.writeString(folder.resolve("m.ppl"), main)), Workspace.onDisk());
  }

  @Test
  void anImportedHelperIsAlignedPerCallerAndRunsOnce() throws IOException {
    Program program =
        compile(
            """
            import "lib/a.ppl"
            import "lib/../lib/a.ppl"
            score()
            if flip() then score()
            score()""",
            "weight(1)\nfunction score() { weight(0) }");
    RunOutcome outcome =
        new Smc(Job.prepare(program, Map.of(), Settings.of(Method.ALIGNED, 50)), 1, 0)
            .runSequentially();
    assertThat(outcome.barriers()).isEqualTo(3);
    assertThat(outcome.logEvidence()).isEqualTo(1);
    assertThat(Analysis.CONTEXT.run(program, Set.of()).weightsIn(program.source()))
        .as("only the user's file is listed")
        .isEmpty();
  }

  @Test
  void badImportsArePositionedErrors() {
    assertThatThrownBy(() -> compile("import \"lib/a.ppl\"", "import \"../m.ppl\""))
        .hasMessageContaining("a.ppl:1:8: this import leads back");
    assertThatThrownBy(() -> compile("import \"b.ppl\"", ""))
        .hasMessageContaining("m.ppl:1:8: there is no file");
    assertThatThrownBy(() -> compile("x = 1\nimport \"lib/a.ppl\"", "x"))
        .hasMessageContaining("a.ppl:1:1: unknown name 'x'");
    assertThatThrownBy(() -> compile("{ import \"lib/a.ppl\" }", ""))
        .hasMessageContaining("top level");
  }
}
