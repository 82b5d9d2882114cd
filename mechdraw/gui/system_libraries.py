"""Which Linux libraries Qt lacks, and the command that installs them.

The set-up scripts import this before anything is installed, so it imports nothing that needs a dependency.
"""

import importlib.util
import os
import platform
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from mechdraw.base.translation import tr


class PackageManager(NamedTuple):
    program: str
    families: tuple[str, ...]  # as named by ID and ID_LIKE in os-release
    install: tuple[str, ...]
    unattended: tuple[str, ...]
    serif_font: str


APT = PackageManager(
    "apt-get",
    ("debian", "ubuntu"),
    ("install",),
    ("install", "-y", "-qq", "--no-install-recommends"),
    "fonts-liberation",
)
DNF = PackageManager("dnf", ("fedora", "rhel"), ("install",), ("install", "-y"), "liberation-serif-fonts")
PACMAN = PackageManager("pacman", ("arch",), ("-S", "--needed"), ("-S", "--needed", "--noconfirm"), "ttf-liberation")
ZYPPER = PackageManager(
    "zypper", ("suse", "opensuse"), ("install",), ("--non-interactive", "install"), "liberation-fonts"
)
_MANAGERS = (APT, DNF, PACMAN, ZYPPER)

# Debian names a package after its library (libxcb-icccm.so.4 is in libxcb-icccm4), except for these.
_DEBIAN_EXCEPTIONS = {
    "libglib-2.0": "libglib2.0-0",
    "libgthread-2.0": "libglib2.0-0",
    "libz": "zlib1g",
}
# Arch does so too, without the version, except for these and the parts of libxcb itself.
_ARCH_EXCEPTIONS = {
    "libEGL": "libglvnd",
    "libGL": "libglvnd",
    "libOpenGL": "libglvnd",
    "libX11-xcb": "libx11",
    "libdbus-1": "dbus",
    "libfontconfig": "fontconfig",
    "libfreetype": "freetype2",
    "libglib-2.0": "glib2",
    "libgthread-2.0": "glib2",
    "libstdc++": "gcc-libs",
    "libwayland-client": "wayland",
    "libwayland-cursor": "wayland",
    "libxcb-cursor": "xcb-util-cursor",
    "libxcb-icccm": "xcb-util-wm",
    "libxcb-image": "xcb-util-image",
    "libxcb-keysyms": "xcb-util-keysyms",
    "libxcb-render-util": "xcb-util-renderutil",
    "libxcb-util": "xcb-util",
    "libz": "zlib",
    "libzstd": "zstd",
}


def pyside_folder() -> Path | None:
    """Where PySide6 is installed, found without importing it."""
    spec = importlib.util.find_spec("PySide6")
    return Path(spec.origin).parent if spec and spec.origin else None


def missing_libraries(qt_platform: str, pyside: Path | None) -> list[str]:
    """The libraries that a Qt platform plugin needs and the loader cannot find.

    Qt's own message blames libxcb-cursor whichever one is absent, hence ldd. The list is empty when
    there is no telling, as with a distribution's PySide6, which keeps its plugins elsewhere.
    """
    if pyside is None:
        return []
    folder = pyside / "Qt" / "plugins" / "platforms"
    # Older releases of Qt call the Wayland plugin wayland-generic.
    candidates = (folder / f"libq{qt_platform}{ending}.so" for ending in ("", "-generic"))
    plugin = next((path for path in candidates if path.is_file()), None)
    if plugin is None:
        return []
    try:
        listing = subprocess.run(
            ["ldd", plugin], capture_output=True, env={**os.environ, "LC_ALL": "C"}, timeout=20
        ).stdout
    except (OSError, subprocess.TimeoutExpired):
        return []
    return sorted(set(re.findall(r"(\S+) => not found", os.fsdecode(listing))))


def package_manager() -> PackageManager | None:
    present = [manager for manager in _MANAGERS if shutil.which(manager.program)]
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    # A system can carry a foreign manager as well; its own comes first.
    families = {release.get("ID", ""), *release.get("ID_LIKE", "").split()}
    native = [manager for manager in present if families.intersection(manager.families)]
    return next(iter(native + present), None)


def packages_for(libraries: Iterable[str], manager: PackageManager) -> list[str]:
    return sorted({_package_for(library, manager) for library in libraries})


def _package_for(library: str, manager: PackageManager) -> str:
    stem, _, version = library.partition(".so.")
    if manager == APT:
        joint = "-" if stem[-1].isdigit() else ""
        return _DEBIAN_EXCEPTIONS.get(stem, f"{stem.lower()}{joint}{version}")
    if manager == PACMAN:
        return _ARCH_EXCEPTIONS.get(stem, "libxcb" if stem.startswith("libxcb-") else stem.lower())
    # RPM systems look up the package from the library's name.
    return f"{library}()(64bit)"


def install_line(packages: Iterable[str], manager: PackageManager) -> str:
    """The shell line that a person types to install the packages."""
    sudo = "" if is_root() else "sudo "
    line = sudo + shlex.join([manager.program, *manager.install, *packages])
    # A fresh Debian has no package lists yet.
    return f"{sudo}apt-get update && {line}" if manager == APT else line


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def missing_libraries_message(libraries: list[str]) -> str:
    problem = tr("Qt needs system libraries that are not installed: {libraries}.", libraries=", ".join(libraries))
    if manager := package_manager():
        line = install_line(packages_for(libraries, manager), manager)
        remedy = tr("Install them with:\n\n    {command}", command=line)
    else:
        remedy = tr("Install the packages that provide them with your system's package manager.")
    return f"{problem}\n{remedy}"
