package org.lockstep.study.cluster;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.lockstep.support.Problem;

/** An address and a port. Pekko compares addresses as text, so names are resolved first. */
public record Endpoint(InetAddress host, int port) {

  /** Reads {@code HOST:PORT}, or a port alone for loopback. */
  public static Endpoint parse(String text) {
    int colon = text.lastIndexOf(':');
    String port = text.substring(colon + 1);
    if (!port.matches("\\d{1,5}") || Integer.parseInt(port) > 65_535) {
      throw Problem.input("expected HOST:PORT, such as 127.0.0.1:25520, but found '" + text + "'");
    }
    try {
      InetAddress host =
          colon <= 0
              ? InetAddress.getLoopbackAddress()
              : InetAddress.getByName(text.substring(0, colon));
      if (host.isAnyLocalAddress()) {
        throw Problem.input(
            "'"
                + text
                + "' stands for every address; name the one by which the other nodes reach this machine");
      }
      return new Endpoint(host, Integer.parseInt(port));
    } catch (UnknownHostException e) {
      throw Problem.input("cannot find the host of '" + text + "'");
    }
  }

  /** Any free port, on the address of this machine that has a route here. Nothing is sent. */
  Endpoint facing() {
    if (host.isLoopbackAddress()) {
      return new Endpoint(host, 0);
    }
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(new InetSocketAddress(host, port));
      return new Endpoint(probe.getLocalAddress(), 0);
    } catch (IOException e) {
      throw Problem.run("this machine has no route to " + this + ": " + e.getMessage());
    }
  }

  String hostText() {
    return host instanceof java.net.Inet6Address
        ? "[" + host.getHostAddress() + "]"
        : host.getHostAddress();
  }

  @Override
  public String toString() {
    return hostText() + ":" + port;
  }
}
