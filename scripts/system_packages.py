"""Installs the Linux packages that pip cannot supply, or says how to."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from checkout import ROOT, SetupError, say

# mechdraw is not installed yet, so these two come straight from the checkout.
sys.path.insert(0, str(ROOT))

from mechdraw.gui import display, system_libraries
from mechdraw.gui.system_libraries import APT, PackageManager

_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
_FONT_SUFFIXES = {".otf", ".pfb", ".ttc", ".ttf"}


def install(packages: list[str], manager: PackageManager) -> bool:
    """Installs the packages if that takes no password; tells whether it did."""
    prefix = _root_prefix()
    if prefix is None:
        return False
    say(f"Installing system packages: {' '.join(packages)}")
    command = [*prefix, "env", "DEBIAN_FRONTEND=noninteractive", manager.program]
    if manager == APT:
        # One stale source fails the update, yet the install may still succeed.
        _succeeds([*command, "update", "-qq"])
    return _succeeds([*command, *manager.unattended, *packages])


def _root_prefix() -> list[str] | None:
    if system_libraries.is_root():
        return []
    if shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0:
        return ["sudo", "-n"]
    return None


def _succeeds(command: list[str]) -> bool:
    result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode:
        say(result.stdout.decode(errors="replace").rstrip())
    return result.returncode == 0


def provide_venv_module() -> None:
    """Debian and Ubuntu ship Python without ensurepip, which a new environment needs."""
    message = "This Python cannot create a virtual environment: its venv or ensurepip module is missing.\n"
    if system_libraries.package_manager() != APT or sys.base_prefix != "/usr":
        raise SetupError(message + "Install a complete Python, 3.11 or newer, and run this again.")
    packages = [f"python3.{sys.version_info.minor}-venv"]
    if not install(packages, APT):
        raise SetupError(message + f"Install it with:\n\n    {system_libraries.install_line(packages, APT)}")


def provide_libraries(pyside: Path, *, window: bool) -> None:
    """Sees to the libraries of the Qt plugin that will be used: the display's, or else offscreen."""
    if sys.platform != "linux":
        return
    platforms = (display.qt_platforms() if window else []) or ["offscreen"]
    missing = system_libraries.missing_libraries(platforms[0], pyside)
    if not missing:
        return
    if manager := system_libraries.package_manager():
        install(system_libraries.packages_for(missing, manager), manager)
    # Qt falls back from Wayland to X11, so one complete plugin is enough.
    remaining = [system_libraries.missing_libraries(name, pyside) for name in platforms]
    if all(remaining):
        raise SetupError(system_libraries.missing_libraries_message(remaining[0]))


def provide_fonts(offered: Path) -> None:
    """Figures bring their own font, but the window's menus take the system's. The file `offered` records one try."""
    if sys.platform != "linux" or offered.exists() or installed_fonts():
        return
    manager = system_libraries.package_manager()
    if not (manager and install([manager.serif_font], manager)):
        advice = f" with:\n\n    {system_libraries.install_line([manager.serif_font], manager)}" if manager else "."
        say(f"No font is installed, so the window's menus may be hard to read. Install one{advice}\n")
    offered.touch()


def installed_fonts() -> list[str]:
    """Family names from fontconfig, or file names where only its library is installed."""
    if shutil.which("fc-list"):
        listing = subprocess.run(["fc-list", ":", "family"], capture_output=True).stdout
        return os.fsdecode(listing).splitlines()
    files = (path for folder in _FONT_FOLDERS for path in Path(os.path.expanduser(folder)).rglob("*"))
    return [path.name for path in files if path.suffix.lower() in _FONT_SUFFIXES]
