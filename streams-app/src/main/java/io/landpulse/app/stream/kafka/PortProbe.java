package io.landpulse.app.stream.kafka;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what listens on a broker's port, and sends no credentials. A Kafka client that speaks
 * the wrong protocol retries in silence, or takes the answer for a length and runs out of memory.
 */
final class PortProbe {
  private static final int MILLIS = 3000;
  private static final int TLS_ALERT = 0x1503;
  private static final int LONGEST_ANSWER = 1 << 20;
  private static final int CORRELATION = 7;

  /** What kind of server answered on the port. */
  enum PortAnswer {
    NOTHING,
    TLS,
    KAFKA,
    KAFKA_WITH_LOGIN,
    SOMETHING_ELSE
  }

  private PortProbe() {}

  /** Throws if nothing listens. */
  static Socket open(InetSocketAddress address) throws IOException {
    Socket socket = new Socket();
    try {
      socket.connect(address, MILLIS);
      socket.setSoTimeout(MILLIS);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** Asks for the versions of the protocol, which any broker tells before a login. */
  static PortAnswer versions(Socket socket) {
    return ask(socket, ApiKeys.API_VERSIONS, 0, new byte[0]);
  }

  /**
   * Offers a login with an empty mechanism. Only a port that wants a login answers that the
   * mechanism is not supported.
   */
  static PortAnswer login(InetSocketAddress address, @Nullable SSLContext tls) {
    try (Socket plain = open(address);
        Socket socket =
            tls == null
                ? plain
                : tls.getSocketFactory()
                    .createSocket(plain, address.getHostString(), address.getPort(), true)) {
      return ask(socket, ApiKeys.SASL_HANDSHAKE, 1, new byte[Short.BYTES]);
    } catch (IOException e) {
      return PortAnswer.NOTHING;
    }
  }

  private static PortAnswer ask(Socket socket, ApiKeys api, int version, byte[] body) {
    // Length, then the header: API key, version, correlation id and an empty client id.
    ByteBuffer request = ByteBuffer.allocate(14 + body.length);
    request.putInt(request.capacity() - Integer.BYTES).putShort(api.id).putShort((short) version);
    request.putInt(CORRELATION).putShort((short) 0).put(body);
    try {
      socket.getOutputStream().write(request.array());
      DataInputStream in = new DataInputStream(socket.getInputStream());
      int length = in.readInt();
      if (length >>> 16 == TLS_ALERT) {
        return PortAnswer.TLS;
      }
      if (length < 0 || length > LONGEST_ANSWER || in.readInt() != CORRELATION) {
        return PortAnswer.SOMETHING_ELSE;
      }
      short error = in.readShort();
      // Closing with bytes unread would reset the connection, and the broker would log it.
      in.skipNBytes(length - Integer.BYTES - Short.BYTES);
      return error == Errors.UNSUPPORTED_SASL_MECHANISM.code()
          ? PortAnswer.KAFKA_WITH_LOGIN
          : PortAnswer.KAFKA;
    } catch (IOException e) {
      return PortAnswer.NOTHING;
    }
  }
}
