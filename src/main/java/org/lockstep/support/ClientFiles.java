package org.lockstep.support;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The scratch folder in which an R or Python session leaves the objects of one call. Its files are
 * read as if they were in the working folder. So messages have their bare names, a model's text
 * imports from where the user is, and no seed depends on the scratch folder's name.
 */
public final class ClientFiles {
  private ClientFiles() {}

  /** Empty unless such a session started this process. */
  public static Optional<Path> folder() {
    return Optional.ofNullable(System.getProperty("lockstep.client")).map(Path::of);
  }

  /** Where the file of this name really is. */
  static Path locate(Path file) {
    return folder()
        .filter(folder -> file.getParent() == null)
        .map(folder -> folder.resolve("files").resolve(file))
        .filter(Files::isRegularFile)
        .orElse(file);
  }
}
