"""Finds the bundled examples, icons and translations."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds the folder inside the package; a checkout holds it beside the package.
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted((RESOURCES / "examples").glob("*.mech"))}
