#!python
"""Starts the tool of this script's name from inside the package, wherever pip has put that."""

import importlib.util
import os
import signal
import sys

package = importlib.util.find_spec("rayflow")
if not package or not package.origin:
    sys.exit(f"{sys.argv[0]}: the package rayflow is not installed for {sys.executable}")
name = os.path.basename(os.path.realpath(sys.argv[0]))
# Python ignores these, and the tool would inherit that.
for number in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(number, signal.SIG_DFL)
os.execv(os.path.join(os.path.dirname(package.origin), "bin", name), [name, *sys.argv[1:]])
