"""The benchmark's work in the window. Each job runs in a process of its own, and prints its result as JSON.

drag FILE POINT   the seconds of each frame while a point is dragged to and fro
start FILE        the real program, up to its first painted frame; prints the peak memory in bytes
"""

import gc
import json
import math
import os
import sys
import time
from collections.abc import Callable
from typing import Any

_FRAMES = 600


def _after(owner: object, method: str, then: Callable[..., None]) -> None:
    original = getattr(owner, method)

    def both(*arguments: Any) -> None:
        original(*arguments)
        then(*arguments[:1])

    setattr(owner, method, both)


def drag(path: str, point: str) -> None:
    from PySide6.QtCore import QTimer

    from mechdraw.cli.main import main
    from mechdraw.gui.window import Window

    def begin(window: Window) -> None:
        window.resize(1366, 768)
        QTimer.singleShot(1000, lambda: _drag(window.current, point))

    _after(Window, "show", begin)
    main([path])


def _drag(workspace: Any, point: str) -> None:
    """A frame runs from the mouse event until the window has painted and nothing is left to do."""
    from PySide6.QtCore import QEvent, QPointF, Qt
    from PySide6.QtGui import QMouseEvent
    from PySide6.QtWidgets import QApplication

    canvas, solver, left = workspace.canvas, workspace.document.solver, Qt.MouseButton.LeftButton
    painted: list[object] = []
    _after(type(canvas), "_paint_figure", painted.append)
    low, high = solver.travel

    def send(kind: QEvent.Type, pixel: complex) -> float:
        at, button = QPointF(pixel.real, pixel.imag), Qt.MouseButton.NoButton if kind == kind.MouseMove else left
        event = QMouseEvent(kind, at, canvas.mapToGlobal(at), button, left, Qt.KeyboardModifier.NoModifier)
        painted.clear()
        start = time.perf_counter()
        QApplication.sendEvent(canvas, event)
        QApplication.processEvents()
        while not painted or workspace.document.tasks.is_taken:
            QApplication.processEvents()
        return time.perf_counter() - start

    swings = (math.sin(math.tau * frame / _FRAMES) for frame in range(5, _FRAMES + 5))
    moves = [0.9 * swing * (high if swing > 0 else -low) for swing in swings]
    pixels = [canvas.view.pixel(solver.pose(move).points[point]) for move in moves]
    send(QEvent.Type.MouseButtonPress, canvas.pixel_of(point))
    seconds, drawn = [], 0
    for pixel, move in zip(pixels, moves, strict=True):
        seconds.append(send(QEvent.Type.MouseMove, pixel))
        scene = workspace.document.scene
        drawn += bool(scene.constructions and scene.poles and abs(workspace.document.move - move) < 0.02)
    if drawn < 0.98 * _FRAMES:
        print(f"Only {drawn} of {_FRAMES} frames followed the mouse, with poles and a construction.", file=sys.stderr)
        os._exit(1)
    print(json.dumps(seconds), flush=True)
    os._exit(0)


def start(path: str) -> None:
    from mechdraw.cli.main import main

    def finish(_: object) -> None:
        with open("/proc/self/status", encoding="ascii") as status:
            print(next(1024 * int(line.split()[1]) for line in status if line.startswith("VmHWM")), flush=True)
        os._exit(0)

    # The program loads its own modules, in its own order, and freezes them just before its event loop starts.
    _after(gc, "freeze", lambda: _after(sys.modules["mechdraw.gui.canvas.widget"].Canvas, "paintEvent", finish))
    main([path])


if __name__ == "__main__":
    jobs: dict[str, Callable[..., None]] = {"drag": drag, "start": start}
    jobs[sys.argv[1]](*sys.argv[2:])
