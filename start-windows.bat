@echo off
rem Double-click to work with chromasn in the browser, or drop a folder of exports on this file.
rem The first start installs it.
setlocal
title chromasn

rem Without Python, Windows still has a "python" that only points to its store.
set "check=import sys; sys.exit(sys.version_info < (3, 11))"
set "python=py -3"
%python% -c "%check%" >nul 2>nul && goto run
set "python=python"
%python% -c "%check%" >nul 2>nul && goto run
echo chromasn needs Python 3.11 or later. Install it from python.org, and start this again.
pause
exit /b 1

:run
%python% "%~dp0run.py" app %*
if errorlevel 1 pause
