package io.landpulse.app.stream.broker;

import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/**
 * Checks that a port is free before a server binds it, since servers report a taken port late and
 * at length.
 */
public final class Ports {
  private static final int HIGHEST = 65_535;

  private Ports() {}

  /**
   * Returns the port if it is free, or any free port for 0.
   *
   * @param advice what to tell the user if it is not
   */
  public static int free(String host, int port, String advice) {
    if (port < 0 || port > HIGHEST) {
      throw Failure.badInput("%d is not a port from 0 to %d. %s".formatted(port, HIGHEST, advice));
    }
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw Failure.of(
          "cannot listen on %s:%d: %s. %s".formatted(host, port, e.getMessage(), advice), e);
    }
  }
}
