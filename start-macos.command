#!/bin/sh
# Double-click to work with chromasn in the browser. The first start installs it.

# The python3 that comes with macOS is too old, and often first on the path.
for python in python3 python3.13 python3.12 python3.11 python3.14 \
    /opt/homebrew/bin/python3 /usr/local/bin/python3 \
    /Library/Frameworks/Python.framework/Versions/Current/bin/python3; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$(dirname "$0")/run.py" app "$@"
    fi
done
echo "chromasn needs Python 3.11 or later. Install it from python.org, and start this again."
exit 1
