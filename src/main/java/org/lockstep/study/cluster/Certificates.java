package org.lockstep.study.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.lockstep.support.Problem;

/**
 * The certificates of a key store, and their dates.
 *
 * @param own those that come with a private key, and their issuers'
 * @param trusted those that Java trusts when the file is a trust store
 */
record Certificates(List<X509Certificate> own, List<X509Certificate> trusted) {
  static Certificates read(Path file, String password) {
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      List<X509Certificate> own = new ArrayList<>();
      List<X509Certificate> trusted = new ArrayList<>();
      for (String alias : Collections.list(store.aliases())) {
        if (store.getCertificate(alias) instanceof X509Certificate certificate) {
          trusted.add(certificate);
          if (store.isKeyEntry(alias)) {
            for (Certificate link : store.getCertificateChain(alias)) {
              own.add((X509Certificate) link);
            }
          }
        }
      }
      return new Certificates(own, trusted);
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw Problem.input("cannot open the key store " + file + ": " + e.getMessage());
    }
  }

  /** Why the certificate is not valid at that time, as the end of a sentence about it. */
  static Optional<String> lapse(X509Certificate certificate, Instant time) {
    Instant first = certificate.getNotBefore().toInstant();
    Instant last = certificate.getNotAfter().toInstant();
    return time.isAfter(last)
        ? Optional.of("expired on " + last)
        : time.isBefore(first) ? Optional.of("is not valid until " + first) : Optional.empty();
  }
}
