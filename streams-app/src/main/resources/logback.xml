<configuration>
  <!-- Stdout carries data, so every log goes to stderr. -->
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="own" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <charset>UTF-8</charset>
      <layout class="io.landpulse.app.stream.logging.LogLayout">
        <pattern>%d{yyyy-MM-dd'T'HH:mm:ss'Z', UTC} %-5level %msg%n</pattern>
      </layout>
    </encoder>
  </appender>
  <appender name="libraries" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <charset>UTF-8</charset>
      <layout class="io.landpulse.app.stream.logging.LogLayout">
        <pattern>%d{yyyy-MM-dd'T'HH:mm:ss'Z', UTC} %-5level %logger{0}: %msg%n%ex{${LANDPULSE_LOG_FRAMES:-0}}</pattern>
      </layout>
    </encoder>
  </appender>

  <logger name="io.landpulse" level="${LANDPULSE_LOG:-INFO}" additivity="false">
    <appender-ref ref="own"/>
  </logger>
  <!-- Streams logs a fatal error four times over. The service reports it once, as it exits. -->
  <logger name="org.apache.kafka.streams" level="${LANDPULSE_LIBRARY_LOG:-OFF}"/>
  <!-- Only passes on what Streams threw, such as a fenced producer, from which it recovers. -->
  <logger name="org.apache.kafka.clients.consumer.internals.ConsumerRebalanceListenerInvoker"
      level="${LANDPULSE_LIBRARY_LOG:-OFF}"/>
  <!-- These log a refused login or a missing ACL at every try, and also throw it to landpulse. -->
  <logger name="org.apache.kafka.clients.NetworkClient" level="${LANDPULSE_LIBRARY_LOG:-OFF}"/>
  <logger name="org.apache.kafka.clients.Metadata" level="${LANDPULSE_LIBRARY_LOG:-OFF}"/>
  <!-- At DEBUG, Jetty prints requests whole, with their tokens. -->
  <logger name="org.eclipse.jetty" level="ERROR"/>
  <!-- Kafka warns of every retry. The service says once what matters, such as a lost broker. -->
  <root level="${LANDPULSE_LIBRARY_LOG:-ERROR}">
    <appender-ref ref="libraries"/>
  </root>
</configuration>
