<configuration>
  <!-- Stdout carries data, so every log goes to stderr. -->
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="own" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss'Z', UTC} %-5level %msg%n</pattern>
    </encoder>
  </appender>
  <appender name="libraries" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss'Z', UTC} %-5level %logger{0}: %msg%n%ex{${LANDPULSE_LOG_FRAMES:-0}}</pattern>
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
  <!-- Kafka warns of every retry. The service says once what matters, such as a lost broker. -->
  <root level="${LANDPULSE_LIBRARY_LOG:-ERROR}">
    <appender-ref ref="libraries"/>
  </root>
</configuration>
