"""Times mechdraw beside its peers, in turns within one run, and prints the median ratios of several runs.

Run it with the Python of .venv, on Linux, with a display. The peers are installed in .venv-peers.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from benchmark_cases import STEPS, Linkage, triad, two_cranks, walker
from checkout import ROOT, SetupError, exit_status, say
from environment import Environment

import mechdraw

PEERS = ("pylinkage==1.3.*", "numba", "python-solvespace==3.0.*")
_RUNS = 5
_SCRIPTS = ROOT / "scripts"
_BARE_WINDOW = """
import os, numpy
from PySide6.QtWidgets import QApplication, QWidget
class Window(QWidget):
    def paintEvent(self, event): os._exit(0)
application, window = QApplication([]), Window()
window.show()
application.exec()
"""


class Row(NamedTuple):
    work: str
    ours: str
    beside: str
    figure: float  # a ratio, or else what `ours` says
    most: float
    is_ratio: bool = True


def _line(runs: Sequence[Row]) -> str:
    """The run whose figure is the median, with the least and the greatest."""
    ordered = sorted(runs, key=lambda row: row.figure)
    row = ordered[len(ordered) // 2]
    digits, unit = (2, "") if row.is_ratio else (1, " " + row.ours.split()[-1])
    median, least, greatest = (f"{own.figure:.{digits}f}" for own in (row, ordered[0], ordered[-1]))
    verdict = f"{row.most:g}{unit}" + (" (missed)" if row.figure > row.most else "")
    return f"| {row.work} | {row.ours} | {row.beside} | {median}{unit} | {least}–{greatest} | {verdict} |"


def _ms(seconds: float) -> str:
    return f"{1000 * seconds:.{2 if seconds < 0.01 else 1 if seconds < 0.1 else 0}f} ms"


def _in_turns(first: Callable[[], float], second: Callable[[], float], rounds: int) -> tuple[float, float]:
    """The median of each. Taking turns evens out whatever else the machine does; each turn starts with a warm-up."""
    pairs = [[(work(), work())[1] for work in (first, second)] for _ in range(rounds)]
    return statistics.median(a for a, _ in pairs), statistics.median(b for _, b in pairs)


def _file(folder: Path, case: Linkage) -> Path:
    path = folder / f"{len(case.links)}-links.mech"
    path.write_text(case.mech(), encoding="utf-8")
    return path


def _sweep(path: Path | str, steps: int = STEPS) -> float:
    """Of a mechanism that is loaded anew, so that nothing is left from an earlier sweep."""
    mechanism = mechdraw.load(path)
    tracemalloc.reset_peak()
    start = time.perf_counter()
    motion = mechdraw.sweep(mechanism, steps)
    for point in mechanism.points:
        motion.position(point), motion.velocity(point), motion.acceleration(point)
    return time.perf_counter() - start


def _as_drawn(file: str) -> Linkage:
    """A bundled example for a peer, with its points where its dimensions put them."""
    mechanism = mechdraw.load(file)
    motion = mechdraw.sweep(mechanism, 1)
    points = {name: complex(*motion.position(name)[0]) for name in mechanism.points}
    return Linkage(points, [list(own) for own in mechanism.links.values()])


def sweeps(folder: Path, peers: Environment) -> Iterator[Row]:
    command = [str(peers.python), str(_SCRIPTS / "benchmark_peers.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def theirs(peer: str, case: Linkage, expected: np.ndarray) -> float:
            assert process.stdin and process.stdout
            points = {name: [at.real, at.imag] for name, at in case.points.items()}
            print(json.dumps([peer, points, case.links]), file=process.stdin, flush=True)
            if not (answer := process.stdout.readline()):
                raise SetupError("A peer failed; its own message is above.")
            seconds, path = json.loads(answer)
            if not np.allclose(path, expected, rtol=0, atol=1e-6):
                raise SetupError(f"{peer} and mechdraw disagree.")
            return float(seconds)

        plain_triad = _file(folder, triad())
        for title, file, peer, case, most in (
            ("`four-bar`", "example:four-bar", "pylinkage", _as_drawn("example:four-bar"), 1),
            ("`jansen`", "example:jansen", "pylinkage", _as_drawn("example:jansen"), 1),
            ("`six-bar`", "example:six-bar", "SolveSpace, on the triad", triad(), 1),
            ("A triad with no dimensions", str(plain_triad), "SolveSpace", triad(), 0.25),
        ):
            same = mechdraw.sweep(mechdraw.load(_file(folder, case)), STEPS)
            expected = same.position(list(case.points)[-1])[::100]
            ours, other = _in_turns(partial(_sweep, file), partial(theirs, peer, case, expected), 15)
            yield Row(f"{title}, {STEPS:,} steps", _ms(ours), f"{peer}: {_ms(other)}", ours / other, most)


def growth(folder: Path) -> Iterator[Row]:
    def peak(work: Callable[[], float]) -> float:
        tracemalloc.start()
        work()
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size / 2**20

    small, large = (partial(_sweep, _file(folder, case)) for case in (walker(3), walker(33)))
    for title, beside, more in (
        ("200 links", "20 links", large),
        (f"{10 * STEPS:,} steps, 20 links", f"{STEPS:,} steps", partial(small, 10 * STEPS)),
    ):
        ours, other = _in_turns(more, small, 15)
        yield Row(f"{title}: time", _ms(ours), f"{beside}: {_ms(other)}", ours / other, 15)
        ours, other = peak(more), peak(small)
        yield Row(f"{title}: memory", f"{ours:.1f} MB", f"{beside}: {other:.1f} MB", ours / other, 15)


def programs(folder: Path) -> Iterator[Row]:
    # As installed: with compiled modules kept. And with settings of its own, apart from the user's.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    variables |= dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(folder))
    outputs: dict[tuple[str, ...], str] = {}

    def run(*arguments: str) -> float:
        start = time.perf_counter()
        result = subprocess.run([sys.executable, *arguments], env=variables, capture_output=True, text=True)
        if result.returncode:
            raise SetupError(result.stderr)
        outputs[arguments] = result.stdout
        return time.perf_counter() - start

    ours, other = _in_turns(
        partial(run, "-m", "mechdraw", "solve", "example:six-bar"), partial(run, "-c", "import numpy"), 9
    )
    yield Row("`solve example:six-bar`", _ms(ours), f"`import numpy`: {_ms(other)}", ours / other, 4)
    (folder / "two.mech").write_text(two_cranks(7).mech(second_driver=True), encoding="utf-8")
    solve = partial(run, "-m", "mechdraw", "solve")
    ours, other = _in_turns(partial(solve, str(folder / "two.mech")), partial(solve, "example:six-bar"), 5)
    yield Row("`solve`, 17 links and two drivers", _ms(ours), f"the six-bar: {_ms(other)}", ours / other, 3)
    window = str(_SCRIPTS / "benchmark_window.py")
    start = (window, "start", "example:six-bar")
    ours, other = _in_turns(partial(run, *start), partial(run, "-c", _BARE_WINDOW), 9)
    yield Row("Start to the six-bar drawn", _ms(ours), f"a bare window: {_ms(other)}", ours / other, 3)
    memory = int(outputs[start]) / 2**20
    yield Row("Memory at that moment", f"{memory:.0f} MB", "–", memory, 200, is_ratio=False)
    for title, file, point, limits in (
        ("six-bar", "example:six-bar", "B", {50: 8, 99: 16}),
        ("50-link walker", str(_file(folder, walker(8))), "M0", {50: 33, 99: 33}),
    ):
        frames = []
        for _ in range(3):
            run(*(drag := (window, "drag", file, point)))
            frames += json.loads(outputs[drag])
        for share, most in limits.items():
            seconds, which = float(np.percentile(frames, share)), "median" if share == 50 else f"{share}th percentile"
            yield Row(f"A frame of a drag, {title}: {which}", _ms(seconds), "–", 1000 * seconds, most, is_ratio=False)


def main(arguments: list[str]) -> int:
    if arguments:
        raise SetupError("benchmark.py takes no arguments.")
    peers = Environment(ROOT / ".venv-peers")
    if peers.inspect() is None:
        peers.create()
    say("Installing the peers")
    peers.pip("install", "--quiet", *PEERS)
    runs = []
    with tempfile.TemporaryDirectory(prefix="mechdraw-") as name:
        for number in range(1, _RUNS + 1):
            say(f"Run {number} of {_RUNS}")
            runs.append([*sweeps(Path(name), peers), *growth(Path(name)), *programs(Path(name))])
    print("| Work | mechdraw | Beside | Median | Spread | At most |\n|---|---|---|---|---|---|")
    for rows in zip(*runs, strict=True):
        print(_line(rows))
    return 0


if __name__ == "__main__":
    sys.exit(exit_status(main))
