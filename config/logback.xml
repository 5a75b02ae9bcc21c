<!-- Built into the jar. Override with JAVA_OPTS="-Dlogback.configurationFile=my.xml",
     or set only the level with JAVA_OPTS="-Dlockstep.log=DEBUG". -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger{0}: %message%n%nopex</pattern>
    </encoder>
  </appender>
  <!-- Lockstep reports lost workers and failed runs in its own words. -->
  <logger name="org.apache.pekko" level="${lockstep.log:-OFF}"/>
  <root level="${lockstep.log:-WARN}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
