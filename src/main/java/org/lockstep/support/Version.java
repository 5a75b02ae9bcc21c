package org.lockstep.support;

/** The product's version. */
public final class Version {
  private Version() {}

  public static String current() {
    return TextFiles.resource("/lockstep-version.txt", "version").orElseThrow().text().strip();
  }
}
