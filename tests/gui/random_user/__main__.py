"""A random user works the real window, with all work made to seem slow.

python -m tests.gui.random_user FIRST_SEED LAST_SEED ACTIONS

A seed fixes the user's choices, but not how they fall among the work, so a failure comes with its last actions.
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.gui.x_display import x_display


def hunt(seed, actions, folder):
    """The counts of what was done, and what went wrong."""
    with x_display(folder) as variables:
        command = [sys.executable, "-m", "tests.gui.random_user.session", str(seed), str(actions)]
        run = subprocess.run(command, env=variables, cwd=folder, capture_output=True, text=True)
    if run.returncode:
        log = folder / "actions.log"
        last = log.read_text(encoding="utf-8").splitlines()[-25:] if log.exists() else []
        return Counter(), "\n".join([f"seed {seed} ended with status {run.returncode}", *last, run.stderr[-10_000:]])
    return Counter(json.loads(run.stdout)), ""


def main(first, last, actions):
    total, failures = Counter(), 0
    for seed in range(first, last + 1):
        with tempfile.TemporaryDirectory() as folder:
            counts, failure = hunt(seed, actions, Path(folder))
        total.update(counts)
        failures += bool(failure)
        print(failure or f"seed {seed}: {counts['actions']} actions, {counts['edits']} edits", flush=True)
    print(*(f"{count:7} {name}" for name, count in sorted(total.items())), sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
