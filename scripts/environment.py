"""Creates and maintains the virtual environment in a checkout."""

import hashlib
import importlib
import importlib.util
import json
import os
import re
import subprocess
import sys
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

import system_packages
from checkout import SetupError, say

# Run by the environment's Python: the installed distributions, and where two packages would load from.
_PROBE = """
import importlib.metadata, importlib.util, json, sys
assert sys.version_info >= (3, 11) and sys.prefix != sys.base_prefix
specs = {name: importlib.util.find_spec(name) for name in ("mechdraw", "PySide6")}
print(json.dumps({
    "installed": [name for name in sys.argv[1:] if any(importlib.metadata.distributions(name=name))],
    "origins": {name: spec.origin for name, spec in specs.items() if spec and spec.origin},
}))
"""


class Contents(NamedTuple):
    installed: set[str]
    folders: dict[str, Path]


class Environment:
    """A virtual environment, which need not exist yet."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.python = self.program("python")

    def program(self, name: str) -> Path:
        return self.folder / (f"Scripts/{name}.exe" if sys.platform == "win32" else f"bin/{name}")

    def create(self) -> None:
        """Makes the environment anew, replacing one that is there."""
        if self.folder.exists() and any(self.folder.iterdir()) and not (self.folder / "pyvenv.cfg").exists():
            raise SetupError(f"{self.folder} is not a virtual environment. Remove it and run this again.")
        if not all(importlib.util.find_spec(name) for name in ("venv", "ensurepip")):
            system_packages.provide_venv_module()
            importlib.invalidate_caches()
        import venv

        say(f"Creating {self.folder}")
        try:
            venv.create(self.folder, clear=True, with_pip=True, symlinks=sys.platform != "win32")
        except (OSError, subprocess.CalledProcessError) as error:
            raise SetupError(f"Could not create {self.folder}: {error}") from error

    def pip(self, *arguments: str, cwd: Path | None = None) -> None:
        command = [str(self.python), "-I", "-m", "pip", "--disable-pip-version-check", *arguments]
        if subprocess.run(command, cwd=cwd, stdout=sys.stderr).returncode:
            raise SetupError(
                "\npip failed; its own message is above. The usual causes are no network, a full disk,\n"
                "or a Python so new that PySide6 has no release for it. Put that right and run this again."
            )

    def inspect(self, distributions: Collection[str] = ()) -> Contents | None:
        """What the environment holds, or None if its Python does not run."""
        try:
            result = subprocess.run([self.python, "-I", "-c", _PROBE, *distributions], capture_output=True)
            report = json.loads(result.stdout)
        except (OSError, ValueError):
            return None
        folders = {name: Path(origin).resolve().parent for name, origin in report["origins"].items()}
        return Contents(set(report["installed"]), folders)

    def provide_system_packages(self, *, window: bool) -> None:
        if sys.platform != "linux":
            return
        contents = self.inspect()
        if contents and "PySide6" in contents.folders:
            system_packages.provide_libraries(contents.folders["PySide6"], window=window)
        system_packages.provide_fonts(self.folder / "font-offered")

    def run_module(self, arguments: list[str], variables: Mapping[str, str] = os.environ) -> int:
        """Hands over to `python -m`, so that signals and the exit status are the module's own."""
        # -P: a file in the current directory must not shadow an installed package.
        command = [str(self.python), "-P", "-m", *arguments]
        if sys.platform == "win32":  # exec there returns to the shell at once
            return subprocess.run(command, env=variables).returncode
        return os.execve(self.python, command, variables)


def set_up(root: Path, extras: Collection[str] = ()) -> Environment:
    """The checkout's .venv with the checkout installed in it, doing only what is still to be done."""
    environment = Environment(root / ".venv")
    record_file = environment.folder / "mechdraw-setup.json"
    record = _read_record(record_file)
    pyproject = (root / "pyproject.toml").read_bytes()
    wanted = {"root": str(root), "pyproject": hashlib.sha256(pyproject).hexdigest()}
    required = _required_distributions(pyproject, extras)
    # Each extra has its own record, so that the two commands do not undo each other.
    wanted |= {f"extra {name}": wanted["pyproject"] for name in extras}

    contents = environment.inspect({"pip", *required})
    # The launchers in a moved or copied environment still point to the old place.
    moved = record.get("root", str(root)) != str(root)
    if contents is None or moved or "pip" not in contents.installed:
        environment.create()
        record = {}
    elif (
        wanted.items() <= record.items()
        and required <= contents.installed
        and contents.folders.get("mechdraw") == (root / "mechdraw").resolve()
    ):
        return environment

    say("Installing mechdraw and its dependencies")
    # An interrupted install must not pass for a finished one.
    record_file.write_text(json.dumps({"root": str(root)}), encoding="utf-8")
    # By path only: the name mechdraw on PyPI belongs to an unrelated package.
    environment.pip("install", "--editable", f".[{','.join(extras)}]" if extras else ".", cwd=root)
    record_file.write_text(json.dumps(record | wanted), encoding="utf-8")
    return environment


def _read_record(path: Path) -> dict[str, str]:
    try:
        record = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def _required_distributions(pyproject: bytes, extras: Collection[str]) -> set[str]:
    try:
        project = tomllib.loads(pyproject.decode())["project"]
    except ValueError as error:
        raise SetupError(f"pyproject.toml cannot be read: {error}") from error
    requirements = list(project["dependencies"])
    for name in extras:
        requirements += project["optional-dependencies"][name]
    # One with an environment marker may rightly be absent.
    return {re.split(r"[^\w.-]", line)[0] for line in requirements if ";" not in line}
