package org.lockstep.support;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The files that a model or a config reads. Each is read once and kept, so that a copy can stand in
 * for the disk on another machine.
 */
public final class Workspace {
  private final Path directory;
  private final boolean readsDisk;
  private final Map<String, String> texts;

  private Workspace(Path directory, boolean readsDisk, Map<String, String> texts) {
    this.directory = directory;
    this.readsDisk = readsDisk;
    this.texts = new TreeMap<>(texts);
  }

  public static Workspace onDisk() {
    return new Workspace(Path.of("").toAbsolutePath(), true, Map.of());
  }

  /** Serves only what another workspace has read. */
  public static Workspace copy(String directory, Map<String, String> texts) {
    return new Workspace(Path.of(directory), false, texts);
  }

  public String directory() {
    return directory.toString();
  }

  /** The decoded text of each file read so far, by {@link #identity}. */
  public Map<String, String> texts() {
    return Collections.unmodifiableMap(texts);
  }

  /** The same for all ways of writing one file's path. */
  public String identity(Path file) {
    return directory.resolve(file).normalize().toString();
  }

  public boolean has(Path file) {
    return texts.containsKey(identity(file))
        || (readsDisk && Files.exists(ClientFiles.locate(file)));
  }

  public Source read(Path file) {
    if (!readsDisk && !has(file)) {
      throw Problem.input("cannot read " + file + ": it was not sent with the experiment");
    }
    return new Source(
        file.toString(), texts.computeIfAbsent(identity(file), key -> TextFiles.read(file).text()));
  }

  /** A bundled model or library. Its name wins over a file's, which {@code ./name} reaches. */
  public static Optional<Source> bundled(String name) {
    return name.matches("[a-z0-9-]+")
        ? TextFiles.resource("/models/" + name + ".ppl", name)
            .or(() -> TextFiles.resource("/libraries/" + name + ".ppl", name))
        : Optional.empty();
  }
}
