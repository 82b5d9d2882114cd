"""Sets mechdraw up in this checkout and starts it.

python3 scripts/start.py                 opens the six-bar example
python3 scripts/start.py ARGUMENTS       runs mechdraw with these arguments
python3 scripts/start.py --setup-only    only sets up
"""

# An old Python must be able to parse this file to reach the message, so the work is in commands.py.
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("mechdraw needs Python 3.11 or newer; this is Python " + sys.version.split()[0] + ".")

from checkout import exit_status
from commands import start

if __name__ == "__main__":
    sys.exit(exit_status(start))
