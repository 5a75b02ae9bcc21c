package org.lockstep.study.cluster;

import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lockstep.support.Problem;

/**
 * Who may join.
 *
 * @param keyStore this node's key and certificate, for mutual TLS
 * @param trustStore the certificates to trust; by default those in the key store
 */
public record Security(@Nullable Path keyStore, @Nullable Path trustStore, boolean insecure) {
  /** Not a flag, because other users of a machine can read a command line. */
  public static final String PASSWORD = "LOCKSTEP_TLS_PASSWORD";

  private static final Duration NOTICE = Duration.ofDays(7);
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
    Optional<String> lapse = lapse();
    if (lapse.isPresent()) {
      throw Problem.input(lapse.get());
    }
    String password = password();
    Path trusted = Objects.requireNonNullElse(trustStore, keyStore);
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

  /** Why no connection could be made now, if that is for the certificates' dates. */
  Optional<String> lapse() {
    if (keyStore == null) {
      return Optional.empty();
    }
    List<X509Certificate> own = Certificates.read(keyStore, password()).own();
    Path trustFile = Objects.requireNonNullElse(trustStore, keyStore);
    List<X509Certificate> trusted = Certificates.read(trustFile, password()).trusted();
    if (own.isEmpty()) {
      throw Problem.input(keyStore + " holds no private key");
    } else if (trusted.isEmpty()) {
      throw Problem.input(trustFile + " holds no certificate");
    }
    List<String> distrusted = lapses(trustFile, trusted);
    return Stream.concat(
            lapses(keyStore, own).stream(),
            distrusted.size() == trusted.size() ? distrusted.stream() : Stream.empty())
        .findFirst()
        .map(
            lapse ->
                lapse
                    + ". If this machine's clock is right, make a new key store as in docs/cluster.md, and give it to every node");
  }

  /** Of certificates that will soon keep a worker from joining, or already do. */
  List<String> warnings() {
    if (keyStore == null || lapse().isPresent()) {
      return List.of();
    }
    Instant now = Instant.now();
    List<String> warnings = new ArrayList<>();
    for (X509Certificate own : Certificates.read(keyStore, password()).own()) {
      Instant last = own.getNotAfter().toInstant();
      if (last.isBefore(now.plus(NOTICE))) {
        warnings.add(
            name(keyStore, own) + " expires on " + last + ". No worker can join after that");
      }
    }
    if (trustStore != null) {
      lapses(trustStore, Certificates.read(trustStore, password()).trusted())
          .forEach(lapse -> warnings.add(lapse + ", so it is not trusted"));
    }
    return warnings.stream().map(warning -> "warning: " + warning).toList();
  }

  private static List<String> lapses(Path file, List<X509Certificate> certificates) {
    Instant now = Instant.now();
    return certificates.stream()
        .flatMap(
            certificate ->
                Certificates.lapse(certificate, now)
                    .map(lapse -> name(file, certificate) + " " + lapse)
                    .stream())
        .toList();
  }

  private static String name(Path file, X509Certificate certificate) {
    return "the certificate " + certificate.getSubjectX500Principal() + " in " + file;
  }

  private static String password() {
    String password = System.getenv(PASSWORD);
    if (password == null) {
      throw Problem.input(
          "--tls needs the key store's password in the environment variable " + PASSWORD);
    }
    return password;
  }
}
