package org.lockstep.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lockstep.cluster.Security;
import picocli.CommandLine.Option;

/** Who may join a cluster. */
final class SecurityFlags {
  @Option(
      names = "--tls",
      paramLabel = "KEYSTORE",
      description =
          "Use mutual TLS with this PKCS12 file, whose password is in " + Security.PASSWORD + ".")
  private @Nullable Path keyStore;

  @Option(
      names = "--trust",
      paramLabel = "KEYSTORE",
      description = "The certificates to trust (default: those of --tls).")
  private @Nullable Path trustStore;

  @Option(names = "--insecure", description = "Allow an address other than loopback without TLS.")
  private boolean insecure;

  Security security() {
    return new Security(keyStore, trustStore, insecure);
  }
}
