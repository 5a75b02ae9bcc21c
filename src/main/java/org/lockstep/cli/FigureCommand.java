package org.lockstep.cli;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.study.report.FigureFile;
import org.lockstep.support.Json;
import org.lockstep.support.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "figure",
    sortOptions = false,
    description = "Make one of a report's figures ready for a journal, as SVG, PDF or PNG.",
    footer =
        "%nExample:%n  lockstep figure reports/pitheciid-rates/speciation-tree.svg \\%n      --out tree.pdf --width 170mm --no-title")
final class FigureCommand extends Subcommand {
  @Parameters(paramLabel = "FIGURE", description = "One of the SVG files beside a report.")
  private Path figure = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The ending chooses the format: .svg, .pdf or .png.")
  private Path file = Path.of("");

  @Option(
      names = "--width",
      paramLabel = "LENGTH",
      description =
          "The printed width, in mm, cm, in or px, as in 85mm (default: the figure's own).")
  private @Nullable String width;

  @Option(names = "--no-title", description = "Leave out the title.")
  private boolean dropsTitle;

  @Option(
      names = "--dpi",
      paramLabel = "N",
      converter = CountConverter.class,
      description = "Pixels per inch of a PNG (default: ${DEFAULT-VALUE}).")
  private int dpi = 300;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    checkOutputs(Stream.of(figure), Stream.of(file));
    new FigureFile(TextFiles.read(figure), !dropsTitle, width).save(file, dpi);
    out()
        .print(
            json
                ? Json.pretty(Json.object("formatVersion", 1, "file", file.toString()))
                : "wrote " + file + "\n");
    return 0;
  }
}
