@echo off
rem Runs ActiveStim. From the shell archive it needs only Java; in a checkout it first builds what has changed.
rem   ACTIVESTIM_MEMORY        the most memory that Java may use, such as 8g (default: three quarters of what there is)
rem   ACTIVESTIM_JAVA_OPTIONS  further options for Java
setlocal DisableDelayedExpansion
set "ACTIVESTIM_ROOT=%~dp0"
rem Java's own arguments lose Greek and CJK letters, and mistake the end of "C:\data\". The environment does neither.
set ACTIVESTIM_ARGUMENTS=%*
rem For the same reason the class path goes by this folder's short name.
set "SHORT_ROOT=%~sdp0"

set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if exist "%JAVA%" goto found
if not defined JAVA_HOME for %%j in (java.exe) do if not "%%~$PATH:j"=="" goto found
>&2 echo activestim: Java was not found. Install Java 8 or later, or correct JAVA_HOME. A checkout needs JDK 17 or later.
exit /b 1
:found

rem Idle OpenBLAS threads otherwise spin for a long while, on cores that Java needs.
if not defined OPENBLAS_THREAD_TIMEOUT set "OPENBLAS_THREAD_TIMEOUT=12"

set "MEMORY=-XX:MaxRAMPercentage=75.0"
if defined ACTIVESTIM_MEMORY set "MEMORY=-Xmx%ACTIVESTIM_MEMORY%"

set "CLASSES=%SHORT_ROOT%lib\*"
if exist "%ACTIVESTIM_ROOT%lib\ActiveStim_Fiji.jar" goto built
if exist "%ACTIVESTIM_ROOT%pom.xml" goto checkout
>&2 echo activestim: there is no lib folder beside activestim.cmd. Extract the whole archive, and run it from there.
exit /b 1

:checkout
set "CLASSES=%SHORT_ROOT%plugin-fiji\target\ActiveStim_Fiji.jar;%SHORT_ROOT%plugin-fiji\target\lib\*"
rem The path reaches PowerShell through the environment, so that no character in it needs quoting.
rem The mutex lets one job build while the others wait; Windows releases it if that job is killed.
powershell -NoProfile -NonInteractive -Command ^
  "function Fail($status, $text) { [Console]::Error.WriteLine('activestim: ' + $text); exit $status };" ^
  "if ($env:ACTIVESTIM_MEMORY -and $env:ACTIVESTIM_MEMORY -notmatch '\A([1-9]\d*g|[1-9]\d+m)\z') { Fail 2 'ACTIVESTIM_MEMORY must be a whole number and a unit, such as 8g or 1500m.' };" ^
  "Set-Location -LiteralPath $env:ACTIVESTIM_ROOT;" ^
  "$lock = New-Object Threading.Mutex($false, 'ActiveStimBuild'); try { $null = $lock.WaitOne() } catch [Threading.AbandonedMutexException] { };" ^
  "$jar = 'plugin-fiji\target\ActiveStim_Fiji.jar'; $unfinished = 'plugin-fiji\target\unfinished';" ^
  "$sources = @(Get-Item pom.xml, shared-core\pom.xml, plugin-fiji\pom.xml) + @(Get-ChildItem -Recurse shared-core\src\main, plugin-fiji\src\main);" ^
  "$newest = ($sources | Sort-Object LastWriteTimeUtc)[-1].LastWriteTimeUtc;" ^
  "if ((Test-Path $jar) -and -not (Test-Path $unfinished) -and (Get-Item $jar).LastWriteTimeUtc -ge $newest) { exit 0 };" ^
  "if (-not (Get-Command mvn -ErrorAction SilentlyContinue)) { Fail 1 'Maven is needed to build ActiveStim. Install it, so that mvn is on the PATH.' };" ^
  "[Console]::Error.WriteLine('Building ActiveStim (only needed after a change)');" ^
  "$null = New-Item -Force -ItemType File $unfinished;" ^
  "mvn --quiet --batch-mode '-Dmaven.test.skip=true' --projects plugin-fiji --also-make package;" ^
  "if ($LASTEXITCODE -ne 0) { Fail 1 'the build failed; see the messages above.' };" ^
  "Remove-Item $unfinished" 1>&2 <nul
if errorlevel 1 exit /b %errorlevel%

:built
rem A fit's heavy work is native, so Java's optimising compiler would only take a core from it.
set "COMPILER="
if "%~1"=="fit" set "COMPILER=-XX:TieredStopAtLevel=1 -XX:Tier3BackEdgeThreshold=6000 -XX:Tier0BackedgeNotifyFreqLog=8"

set "OPTIONS=-XX:+IgnoreUnrecognizedVMOptions -XX:-UsePerfData --enable-native-access=ALL-UNNAMED -Djava.awt.headless=true"
"%JAVA%" %OPTIONS% %MEMORY% %COMPILER% %ACTIVESTIM_JAVA_OPTIONS% -cp "%CLASSES%" org.activestim.fiji.shell.Shell
exit /b %errorlevel%
