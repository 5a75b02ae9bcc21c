package org.lockstep.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lockstep.study.cluster.Security;
import picocli.CommandLine.Option;

/** Who may join a cluster. */
final class SecurityFlags {
  @Option(
      names = "--tls",
      paramLabel = "KEYSTORE",
      description =
          "Encrypt the cluster's traffic and admit only trusted nodes, with the key and certificate in this PKCS12 file. Its password is read from the environment variable "
              + Security.PASSWORD
              + ".")
  private @Nullable Path keyStore;

  @Option(
      names = "--trust",
      paramLabel = "KEYSTORE",
      description =
          "A PKCS12 file of the certificates to trust, with the same password (default: the file of --tls).")
  private @Nullable Path trustStore;

  @Option(
      names = "--insecure",
      description =
          "Do without --tls between machines. Anyone who reaches a node can then read the data and forge results.")
  private boolean insecure;

  Security security() {
    return new Security(keyStore, trustStore, insecure);
  }
}
