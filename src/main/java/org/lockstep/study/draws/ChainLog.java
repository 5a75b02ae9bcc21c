package org.lockstep.study.draws;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lockstep.inference.mcmc.ChainDraw;
import org.lockstep.support.CsvText;
import org.lockstep.support.TextFiles;

/**
 * Writes the draws of chains as they are made.
 *
 * <p>A CSV file takes every chain's rows in turn. Tracer reads a {@code .log} file as one chain, so
 * there each of several chains has a file of its own, and the named file holds them end to end.
 */
public final class ChainLog implements DrawFile {
  private final Path file;
  private final boolean forTracer;
  private final List<Path> chainFiles;
  private final Map<Path, Writer> writers = new LinkedHashMap<>();
  private List<String> names = List.of();
  private final Set<String> seen = new LinkedHashSet<>();
  private long states;

  ChainLog(Path file, int chains) {
    this.file = file;
    this.forTracer = isForTracer(file);
    this.chainFiles = chainFiles(file, chains);
  }

  private static boolean isForTracer(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".log");
  }

  /** The files that are written beside the named one. */
  public static List<Path> chainFiles(Path file, int chains) {
    return IntStream.rangeClosed(1, isForTracer(file) && chains > 1 ? chains : 0)
        .mapToObj(chain -> file.resolveSibling(TextFiles.stem(file) + "-chain" + chain + ".log"))
        .toList();
  }

  /** Takes one draw from each chain. The first ones decide the columns. */
  @Override
  public void add(List<ChainDraw> draws) {
    if (names.isEmpty()) {
      names = draws.stream().flatMap(draw -> draw.values().keySet().stream()).distinct().toList();
      Stream<String> first =
          Stream.of(forTracer ? "state" : ".iteration", ".chain", ".log_prior", ".log_likelihood");
      String header =
          line(
              Stream.concat(
                  first,
                  names.stream()
                      .map(
                          name ->
                              forTracer
                                  ? name.replaceAll("[^\\p{L}\\p{N}_.\\[\\]]", "_")
                                  : CsvText.text(name))));
      Stream.concat(Stream.of(file), chainFiles.stream()).forEach(path -> write(path, header));
    }
    for (ChainDraw draw : draws) {
      seen.addAll(draw.values().keySet());
      Stream<String> numbers =
          Stream.concat(
                  Stream.of(draw.logPrior(), draw.logLikelihood()),
                  names.stream().map(name -> draw.values().getOrDefault(name, Double.NaN)))
              .map(String::valueOf);
      String row =
          line(
              Stream.concat(
                  Stream.of(draw.iteration(), draw.chain()).map(String::valueOf), numbers));
      if (!chainFiles.isEmpty()) {
        write(chainFiles.get(draw.chain() - 1), row);
      }
      if (chainFiles.isEmpty() || draw.chain() == 1) {
        write(file, row);
        states = draw.iteration();
      }
    }
  }

  /** Says which quantities have no column, because the first draws lacked them. */
  @Override
  public List<String> save() {
    return seen.stream()
        .filter(name -> !names.contains(name))
        .map(
            name ->
                "'" + name + "' is not in " + file + ", because the first draws did not have it")
        .toList();
  }

  private String line(Stream<String> cells) {
    return forTracer
        ? cells.collect(Collectors.joining("\t", "", "\n"))
        : CsvText.row(cells.toList());
  }

  private void write(Path path, String text) {
    try {
      Writer writer = writers.get(path);
      if (writer == null) {
        writer = Files.newBufferedWriter(path);
        writers.put(path, writer);
      }
      writer.append(text).flush();
    } catch (IOException e) {
      throw TextFiles.cannotWrite(path, e);
    }
  }

  /** Appends the other chains to the named file, with the state counting on. */
  @Override
  public void close() {
    try {
      for (Path chain : chainFiles.stream().skip(1).filter(writers::containsKey).toList()) {
        try (Stream<String> rows = Files.lines(chain)) {
          rows.skip(1)
              .forEach(row -> write(file, ++states + row.substring(row.indexOf('\t')) + "\n"));
        }
      }
      for (Writer writer : writers.values()) {
        writer.close();
      }
    } catch (IOException e) {
      throw TextFiles.cannotWrite(file, e);
    }
  }
}
