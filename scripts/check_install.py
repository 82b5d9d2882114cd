"""Checks that mechdraw works once installed outside the checkout, from a wheel and from a git URL.

The wheel is built from the work tree; the git URL installs the last commit.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from checkout import ROOT, SetupError, exit_status, say
from environment import Environment

EXPORT = ["export", "example:six-bar", "-o", "out.svg", "--show", "poles,rotated", "--point", "E"]
REPORT = ["report", "example:six-bar", "-o", "out.pdf"]

_SVG = "{http://www.w3.org/2000/svg}"
_SHAPES = {_SVG + name for name in ("circle", "ellipse", "line", "path", "polygon", "polyline")}
# The bars and joints of a six-bar alone come to more.
_FEWEST_SHAPES = 10
# These would lend the installed program a display, or the checkout's code.
_WITHHELD = {"DISPLAY", "WAYLAND_DISPLAY", "XDG_SESSION_TYPE", "QT_QPA_PLATFORM", "PYTHONPATH"}


def check_svg(path: Path) -> int:
    """The number of shapes in the file, which must be an SVG with a drawing in it."""
    try:
        root = ElementTree.parse(path).getroot()
    except (OSError, ElementTree.ParseError) as error:
        raise SetupError(f"The export left no readable SVG: {error}") from error
    if root.tag != _SVG + "svg":
        raise SetupError(f"The export is not an SVG: its root element is {root.tag}.")
    shapes = sum(element.tag in _SHAPES for element in root.iter())
    if shapes < _FEWEST_SHAPES:
        raise SetupError(f"The exported SVG has only {shapes} shapes.")
    return shapes


def check_fonts(path: Path) -> None:
    """The file must be a PDF that holds both faces of the package's font."""
    data = path.read_bytes()
    for face in ("MechdrawSerif-Regular", "MechdrawSerif-Italic"):
        if face.encode() not in data:
            raise SetupError(f"The report does not use the font {face}.")


def _build_wheel(environment: Environment, folder: Path) -> str:
    environment.pip("wheel", "--quiet", "--no-deps", "--wheel-dir", str(folder), str(ROOT))
    return str(next(folder.glob("*.whl")))


def _check(source: str, folder: Path) -> None:
    environment = Environment(folder / "venv")
    environment.create()
    target = _build_wheel(environment, folder / "dist") if source == "wheel" else f"git+{ROOT.as_uri()}"
    say(f"Installing {target}")
    environment.pip("install", "--quiet", target, cwd=folder)
    environment.provide_system_packages(window=False)
    variables = {name: value for name, value in os.environ.items() if name not in _WITHHELD}
    # On Linux, this hides the system's fonts.
    no_fonts = folder / "fonts.conf"
    no_fonts.write_text("<fontconfig></fontconfig>", encoding="ascii")
    variables["FONTCONFIG_FILE"] = str(no_fonts)
    for words in (EXPORT, REPORT):
        status = subprocess.run([environment.program("mechdraw"), *words], cwd=folder, env=variables).returncode
        if status:
            raise SetupError(f"Installed from the {source}, `mechdraw {' '.join(words)}` exited with {status}.")
    shapes = check_svg(folder / "out.svg")
    check_fonts(folder / "out.pdf")
    print(f"{source}: exported an SVG of {shapes} shapes, and a report in the package's font", flush=True)


def main(arguments: list[str]) -> int:
    if arguments:
        raise SetupError("check_install.py takes no arguments.")
    for source in ("wheel", "git URL"):
        with tempfile.TemporaryDirectory(prefix="mechdraw-") as folder:
            _check(source, Path(folder))
    return 0


if __name__ == "__main__":
    sys.exit(exit_status(main))
