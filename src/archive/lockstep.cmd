@echo off
rem Runs Lockstep on Windows. Honours JAVA_HOME and JAVA_OPTS.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo lockstep: Java 17 or later is needed: put java on the PATH or set JAVA_HOME 1>&2
  exit /b 2
)

set "COLLECTOR=-XX:+UseParallelGC -XX:NewRatio=1 -XX:InitialRAMPercentage=4"
set JAVA_OPTS 2>nul | findstr /r "XX:+Use.*GC" >nul && set "COLLECTOR="

"%JAVA%" -Xlog:disable -XX:MaxRAMPercentage=60 %COLLECTOR% -Dsun.misc.unsafe.memory.access=allow %JAVA_OPTS% -jar "%~dp0lib\lockstep.jar" %*
exit /b %errorlevel%
