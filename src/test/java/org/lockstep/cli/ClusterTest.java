package org.lockstep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lockstep.study.cluster.Endpoint;
import org.lockstep.study.cluster.Security;
import org.lockstep.support.TextFiles;

/** Real JVMs on loopback. */
@org.junit.jupiter.api.Timeout(300)
@Tag("slow")
class ClusterTest {
  private static final String PASSWORD = "test-only";

  private record Jvm(Process process, Path log) {
    String output() {
      return TextFiles.read(log).text();
    }

    void await(String text, int times) throws InterruptedException {
      while (output().split(Pattern.quote(text), -1).length <= times) {
        assertThat(process.isAlive() || output().contains(text)).as(output()).isTrue();
        Thread.sleep(20);
      }
    }

    void endsWith(int status, String text) throws InterruptedException {
      assertThat(process.waitFor()).as(output()).isEqualTo(status);
      assertThat(output()).contains(text).doesNotContain("\tat ", "WARN", "ERROR");
    }

    void signal(String name) throws IOException, InterruptedException {
      assertThat(
              new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                  .start()
                  .waitFor())
          .isZero();
    }
  }

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();
  private String address;

  @org.junit.jupiter.api.BeforeEach
  void findAFreePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + socket.getLocalPort();
    }
  }

  @org.junit.jupiter.api.AfterEach
  void stopAll() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  private Jvm start(ProcessBuilder builder, Object... more) throws IOException {
    Arrays.stream(more).map(String::valueOf).forEach(builder.command()::add);
    builder
        .command()
        .addAll(
            1,
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-Dpekko.cluster.failure-detector.acceptable-heartbeat-pause=3s",
                "-Dlockstep.cluster.silence=5s"));
    builder.environment().put(Security.PASSWORD, PASSWORD);
    Path log = folder.resolve(processes.size() + ".log");
    Process process = builder.redirectOutput(log.toFile()).start();
    processes.add(process);
    return new Jvm(process, log);
  }

  private ProcessBuilder worker() {
    return Cli.process("256m", "worker", "--join", address, "--threads", 1);
  }

  private static List<String> numbers(Path out) throws IOException {
    return Stream.concat(
            Files.readAllLines(out.resolve("results.csv")).stream()
                .map(row -> row.replaceFirst("(,ok,[^,]*),.*", "$1")),
            Files.readAllLines(out.resolve("posteriors.jsonl")).stream().distinct())
        .sorted()
        .toList();
  }

  private void awaitMoreRows(Jvm head, Path out) throws IOException, InterruptedException {
    long size = Files.size(out.resolve("results.csv"));
    while (Files.size(out.resolve("results.csv")) == size) {
      assertThat(head.process.isAlive()).as(head.output()).isTrue();
      Thread.sleep(2);
    }
  }

  @Test
  void killedAndFrozenNodesChangeNoNumber() throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("big.json"), IntStream.range(0, 100_000).boxed().toList().toString());
    Files.writeString(
        folder.resolve("lib.ppl"),
        "function step(x) { y = sample(normal(x, 1)); observe(normal(y, 1), 0); y }");
    Files.writeString(
        folder.resolve("m.ppl"),
        "import \"lib.ppl\"\ninput xs\nfold(function(x, i) { step(x) }, xs[99999] / length(xs), range(60))");
    Path config =
        Files.writeString(
            folder.resolve("e.yaml"),
            "{models: m.ppl, data: {xs: big.json}, methods: [aligned, alive], particles: 2000, replicates: 40, engine: batched}");
    Path out = folder.resolve("out");
    ProcessBuilder listening =
        Cli.process("256m", "experiment", config, "--out", out, "--listen", address);

    Jvm early = start(worker());
    early.await("joining", 1);
    Jvm head = start(listening);
    head.await("joined", 1);
    awaitMoreRows(head, out);
    early.process.destroyForcibly();
    head.await("was lost", 1);

    Jvm late = start(worker());
    awaitMoreRows(head, out);
    late.signal("STOP");
    head.await("was lost", 2);
    late.signal("CONT");
    late.await("lost touch", 1);
    awaitMoreRows(head, out);

    head.process.destroyForcibly().waitFor();
    Jvm resumed =
        start(Cli.process("256m", "experiment", config, "--out", out, "--listen", address));
    resumed.endsWith(0, "already stored");
    late.endsWith(0, "the experiment is finished");
    assertThat(late.output()).containsOnlyOnce("received the experiment");

    Path local = folder.resolve("local");
    Cli.run("experiment", config, "--out", local).ok();
    assertThat(numbers(out)).hasSize(161).isEqualTo(numbers(local));
  }

  @Test
  void guidesPrecisionsAndChainsGiveTheLocalNumbers() throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("m.ppl"),
        "input m ~ normal(0, 1)\nobserve(normal(sample(normal(m, 1)), 1), 2)");
    Path config =
        Files.writeString(
            folder.resolve("e.yaml"),
            "{models: [{model: m.ppl, guides: learned, particles: 50}, {model: m.ppl, precision: 0.05}, {model: m.ppl, methods: mcmc}], iterations: 50, warmup: 50, replicates: 2, engine: batched}");
    Jvm head =
        start(
            Cli.process(
                "256m", "experiment", config, "--out", folder.resolve("out"), "--listen", address));
    start(worker());
    head.endsWith(0, "6 of 6 runs");
    Cli.run("experiment", config, "--out", folder.resolve("local")).ok();
    assertThat(numbers(folder.resolve("out")))
        .hasSize(13)
        .isEqualTo(numbers(folder.resolve("local")));
  }

  @Test
  void aRunThatFillsOneHeapIsMadeOnALargerOne() throws IOException, InterruptedException {
    // Small objects fill the heap bit by bit, so that any thread could meet the error.
    Files.writeString(
        folder.resolve("m.ppl"),
        "xs = repeat(400, function() { sample(normal(0, 1)) }); weight(0); sum(xs)");
    Path config =
        Files.writeString(
            folder.resolve("e.yaml"),
            "{models: m.ppl, particles: 10000, replicates: 2, engine: batched}");
    Jvm head =
        start(
            Cli.process(
                "256m", "experiment", config, "--out", folder.resolve("out"), "--listen", address));
    Jvm small = start(Cli.process("40m", "worker", "--join", address, "--threads", 1));
    head.await("has too small a heap; replicate 1 of m", 1);
    assertThat(small.process.isAlive()).isTrue();
    assertThat(small.output()).doesNotContain("OutOfMemoryError");
    start(Cli.process("768m", "worker", "--join", address, "--threads", 1));
    head.endsWith(0, "JAVA_OPTS=-Xmx");
  }

  private Path keyStore(String name) throws IOException, InterruptedException {
    return keyStore(name, "-1d");
  }

  /** It is valid for a month from {@code start}. */
  private Path keyStore(String name, String start) throws IOException, InterruptedException {
    Path file = folder.resolve(name + ".p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    List<String> command =
        new ArrayList<>(List.of(keytool, "-keystore", file.toString(), "-storepass", PASSWORD));
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=" + name));
    command.addAll(List.of("-validity", "30", "-startdate", start));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return file;
  }

  private static KeyStore open(Path file) throws IOException, GeneralSecurityException {
    return KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
  }

  /** Whether the head keeps a connection with this key open. It never speaks first. */
  private boolean admits(Path key, KeyStore trusted, int millis)
      throws IOException, GeneralSecurityException {
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(open(key), PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext tls = SSLContext.getInstance("TLSv1.3");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    Endpoint head = Endpoint.parse(address);
    try (SSLSocket socket =
        (SSLSocket) tls.getSocketFactory().createSocket(head.host(), head.port())) {
      socket.startHandshake();
      socket.setSoTimeout(millis);
      return socket.getInputStream().read() >= 0;
    } catch (SocketTimeoutException stillOpen) {
      return true;
    } catch (SSLException | SocketException closed) {
      return false;
    }
  }

  @Test
  void certificatesThatAreOutOfDateAreRefused()
      throws IOException, InterruptedException, GeneralSecurityException {
    Path ours = keyStore("ours");
    Path expired = keyStore("expired", "-1y");
    KeyStore both = open(ours);
    both.setCertificateEntry("expired", open(expired).getCertificate("mykey"));
    Path trust = folder.resolve("trust.p12");
    try (OutputStream out = Files.newOutputStream(trust)) {
      both.store(out, PASSWORD.toCharArray());
    }
    Jvm head =
        start(
            Cli.process(
                "256m",
                "experiment",
                "experiments/state-space.yaml",
                "--out",
                folder.resolve("out"),
                "--listen",
                address),
            "--tls",
            ours,
            "--trust",
            trust);
    start(worker(), "--tls", expired, "--trust", ours).endsWith(2, "expired on");
    start(worker(), "--tls", ours, "--trust", keyStore("early", "+1y"))
        .endsWith(2, "is not valid until");
    head.await("waiting for 1", 1);
    assertThat(head.output()).contains("CN=expired", "so it is not trusted");
    assertThat(admits(expired, both, 30_000)).isFalse();
    assertThat(admits(ours, both, 500)).isTrue();
  }

  @Test
  void onlyTrustedWorkersOfTheSameVersionJoin() throws IOException, InterruptedException {
    Path ours = keyStore("ours");
    Jvm head =
        start(
            Cli.process(
                "256m",
                "compare",
                "experiments/pitheciidae.nwk",
                "--models",
                "crb,crbd",
                "--particles",
                500,
                "--out",
                folder.resolve("out"),
                "--listen",
                address,
                "--min-workers",
                2,
                "--tls",
                ours));
    head.await("waiting for 2", 1);
    Jvm first = start(worker(), "--tls", ours);
    head.await("joined (1 in all)", 1);

    // The stranger trusts the coordinating node, so only that node's own check can keep it out.
    Jvm stranger = start(worker(), "--tls", keyStore("theirs"), "--trust", ours, "--wait", 8);
    Jvm plain = start(worker(), "--wait", 8);
    Path otherRelease = Files.createDirectory(folder.resolve("other"));
    Files.writeString(otherRelease.resolve("lockstep-version.txt"), "0.0.1");
    ProcessBuilder old = worker();
    int classPath = old.command().indexOf("-cp") + 1;
    old.command().set(classPath, otherRelease + File.pathSeparator + old.command().get(classPath));
    start(old, "--tls", ours).endsWith(2, "the worker runs Lockstep 0.0.1");
    stranger.endsWith(1, "could not join");
    plain.endsWith(1, "could not join");
    assertThat(Files.readAllLines(folder.resolve("out/results.csv")))
        .as("one worker is too few to start")
        .hasSize(1);

    Jvm second = start(worker(), "--tls", ours);
    head.endsWith(0, "40 of 40 runs");
    first.endsWith(0, "finished");
    second.endsWith(0, "finished");
  }

  @Test
  void aPortInUseIsExplained() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Cli.run(
              "experiment",
              "experiments/state-space.yaml",
              "--out",
              folder,
              "--listen",
              taken.getLocalPort())
          .refused(1, "the port is in use");
    }
  }
}
