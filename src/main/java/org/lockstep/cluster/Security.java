package org.lockstep.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lockstep.source.Problem;

/**
 * Who may join.
 *
 * @param keyStore this node's key and certificate, for mutual TLS
 * @param trustStore the certificates to trust; by default those in the key store
 */
public record Security(@Nullable Path keyStore, @Nullable Path trustStore, boolean insecure) {
  /** Not a flag, because other users of a machine can read a command line. */
  public static final String PASSWORD = "LOCKSTEP_TLS_PASSWORD";

  private static final String TLS = "pekko.remote.artery.ssl.config-ssl-engine.";

  public Security {
    if (keyStore != null && insecure) {
      throw Problem.input("--tls and --insecure contradict each other");
    } else if (keyStore == null && trustStore != null) {
      throw Problem.input("--trust needs --tls");
    }
  }

  /** Refuses an unprotected address that other machines can reach. */
  public void check(Endpoint endpoint) {
    if (keyStore == null && !insecure && !endpoint.host().isLoopbackAddress()) {
      throw Problem.input(
          endpoint
              + " is not a loopback address, so anyone who reaches it could read the data and forge results. Give every node --tls KEYSTORE (see docs/cluster.md), or --insecure on a network that you trust");
    }
  }

  /**
   * Pekko's settings. The stores are opened here first, because Pekko fails obscurely on bad ones.
   */
  Map<String, Object> settings() {
    if (keyStore == null) {
      return Map.of();
    }
    String password = System.getenv(PASSWORD);
    if (password == null) {
      throw Problem.input(
          "--tls needs the key store's password in the environment variable " + PASSWORD);
    }
    Path trusted = Objects.requireNonNullElse(trustStore, keyStore);
    checkStore(keyStore, password, true);
    checkStore(trusted, password, false);
    return Map.of(
        "pekko.remote.artery.transport",
        "tls-tcp",
        TLS + "key-store",
        keyStore.toString(),
        TLS + "trust-store",
        trusted.toString(),
        TLS + "key-store-password",
        password,
        TLS + "key-password",
        password,
        TLS + "trust-store-password",
        password);
  }

  private static void checkStore(Path file, String password, boolean needsKey) {
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (!needsKey || store.isKeyEntry(alias)) {
          return;
        }
      }
      throw Problem.input(file + " holds no " + (needsKey ? "private key" : "certificate"));
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw Problem.input("cannot open the key store " + file + ": " + e.getMessage());
    }
  }
}
