package org.lockstep.study.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.remote.artery.tcp.ConfigSSLEngineProvider;
import scala.Option;

/**
 * Pekko's TLS, and a check of dates at the end of each handshake, before any message passes. Java
 * does not look at the dates of a certificate that is itself trusted, or at any when it resumes a
 * session. {@code cluster.conf} names this class.
 */
public final class DateCheckingTls extends ConfigSSLEngineProvider {
  private final List<X509Certificate> trusted;

  public DateCheckingTls(ActorSystem system) {
    super(system);
    trusted = Certificates.read(Path.of(SSLTrustStore()), SSLTrustStorePassword()).trusted();
  }

  @Override
  public Option<Throwable> verifyClientSession(String host, SSLSession session) {
    return verify(session);
  }

  @Override
  public Option<Throwable> verifyServerSession(String host, SSLSession session) {
    return verify(session);
  }

  private Option<Throwable> verify(SSLSession session) {
    try {
      check(
          Arrays.stream(session.getPeerCertificates()).toArray(X509Certificate[]::new),
          trusted,
          Instant.now());
      return Option.empty();
    } catch (GeneralSecurityException | IOException refusal) {
      return Option.apply(refusal);
    }
  }

  /** A peer's certificates must be in date, and lead to a trusted one that is in date too. */
  static void check(X509Certificate[] chain, List<X509Certificate> trusted, Instant now)
      throws GeneralSecurityException, IOException {
    KeyStore current = KeyStore.getInstance(KeyStore.getDefaultType());
    current.load(null, null);
    for (X509Certificate certificate : trusted) {
      if (Certificates.lapse(certificate, now).isEmpty()) {
        current.setCertificateEntry(Integer.toString(current.size()), certificate);
      }
    }
    if (current.size() == 0
        || Arrays.stream(chain).anyMatch(link -> Certificates.lapse(link, now).isPresent())) {
      throw new CertificateException(
          "the peer's certificate, or every trusted one, is out of date");
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(current);
    // Every node is both client and server, so either check serves.
    ((X509TrustManager) factory.getTrustManagers()[0])
        .checkClientTrusted(chain, chain[0].getPublicKey().getAlgorithm());
  }
}
