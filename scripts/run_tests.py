"""Sets mechdraw up in this checkout and runs its tests without a display. Arguments go to pytest."""

# An old Python must be able to parse this file to reach the message, so the work is in commands.py.
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("mechdraw needs Python 3.11 or newer; this is Python " + sys.version.split()[0] + ".")

from checkout import exit_status
from commands import run_tests

if __name__ == "__main__":
    sys.exit(exit_status(run_tests))
