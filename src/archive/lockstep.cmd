@echo off
rem Runs Lockstep on Windows. Honours JAVA_HOME and JAVA_OPTS.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"

rem Java refuses two collectors, and the user's options may name one, or a file that does. So Java is asked.
set COLLECTOR="@%~dp0config\collector.options"
"%JAVA%" %COLLECTOR% %JAVA_OPTS% -version >nul 2>&1
if not errorlevel 1 goto run
set "COLLECTOR="
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo lockstep: Java 17 or later is needed: put java on the PATH or set JAVA_HOME 1>&2
  exit /b 2
)

:run
"%JAVA%" "@%~dp0config\jvm.options" %COLLECTOR% %JAVA_OPTS% -jar "%~dp0lib\lockstep.jar" %*
exit /b %errorlevel%
