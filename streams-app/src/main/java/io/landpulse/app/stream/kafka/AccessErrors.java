package io.landpulse.app.stream.kafka;

import io.landpulse.app.stream.logging.Errors;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.TreeSet;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.ClusterAuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.IllegalSaslStateException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.apache.kafka.common.errors.UnsupportedSaslMechanismException;
import org.jspecify.annotations.Nullable;

/** Explains a failure of TLS, of the login or of an ACL: what happened, and then what to do. */
final class AccessErrors {
  private AccessErrors() {}

  /** The explanation, or null for an error of another kind. */
  static @Nullable String explain(Throwable error, KafkaSettings settings) {
    if (Errors.causedBy(error, SslAuthenticationException.class)) {
      return tls(error);
    }
    if (Errors.causedBy(error, UnsupportedSaslMechanismException.class)) {
      return Errors.describe(error) + ".\nSet sasl.mechanism to one of those.";
    }
    if (Errors.causedBy(error, IllegalSaslStateException.class)) {
      return "that port takes no login.\nGive the broker's SASL port, or change security.protocol.";
    }
    String name = settings.login("username");
    String user = name == null ? "this client" : "the user '" + name + "'";
    if (Errors.causedBy(error, SaslAuthenticationException.class)) {
      String password = settings.login("password");
      if (password == null) {
        return "the login failed: " + Errors.describe(error);
      }
      return "the broker refused the login of %s.\nCheck the name, the password and sasl.mechanism.%s"
          .formatted(
              user,
              password.equals(password.strip())
                  ? ""
                  : " The password starts or ends with a space or a line break.");
    }
    AuthorizationException denied = Errors.find(error, AuthorizationException.class);
    return denied == null
        ? null
        : "the broker's ACLs deny %s %s.\ndocs/reference/kafka.md lists the ACLs that each command needs."
            .formatted(user, resource(denied));
  }

  private static String resource(AuthorizationException denied) {
    if (denied instanceof TopicAuthorizationException topic) {
      return topic.unauthorizedTopics().isEmpty()
          ? "this use of a topic"
          : "this use of " + String.join(", ", new TreeSet<>(topic.unauthorizedTopics()));
    }
    if (denied instanceof GroupAuthorizationException group) {
      return group.groupId() == null ? "this use of a group" : "the group " + group.groupId();
    }
    if (denied instanceof TransactionalIdAuthorizationException) {
      return "its transactional id";
    }
    // An idempotent producer that may write to no topic at all is refused in the cluster's name.
    return denied instanceof ClusterAuthorizationException ? "the right to write" : "this request";
  }

  private static String tls(Throwable error) {
    String detail = Errors.describe(error);
    if (Errors.causedBy(error, CertificateExpiredException.class)
        || Errors.causedBy(error, CertificateNotYetValidException.class)) {
      return "the broker's certificate is not valid now (%s).\nRenew it, or correct this machine's clock."
          .formatted(detail);
    }
    if (Errors.causedBy(error, CertPathBuilderException.class)
        || Errors.causedBy(error, CertPathValidatorException.class)) {
      return "the broker's certificate is not trusted.\nSet ssl.truststore.location to a file with"
          + " the certificate of the authority that signed it.";
    }
    if (detail.startsWith("No name matching") || detail.startsWith("No subject alternative")) {
      return "the broker's certificate is for another host name (%s).\nUse a name that it lists, in --bootstrap and in the broker's advertised.listeners."
          .formatted(detail.replaceFirst("\\.$", ""));
    }
    return "the TLS handshake failed (%s).\nIf the broker wants a client certificate, set ssl.keystore.location."
        .formatted(detail);
  }
}
