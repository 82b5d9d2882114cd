import os
import socket
import struct
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest

from mechdraw.gui import display, system_libraries
from mechdraw.gui.display import display_problem
from mechdraw.gui.system_libraries import APT, DNF, PACMAN, ZYPPER

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")

VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE", "QT_QPA_PLATFORM")
# Replies to an X11 connection request: status, length of the reason, version, length of the rest.
X_ACCEPTS = struct.pack("=BBHHH", 1, 0, 11, 0, 8) + struct.pack("=IIIIHHB11x", 0, 0, 255, 0, 0, 4096, 1)
X_REFUSES = struct.pack("=BBHHH", 0, 4, 11, 0, 1) + b"no.\n"


@pytest.fixture
def lacking(monkeypatch):
    """A machine with no display, whose plugins lack the libraries put in the returned dictionary."""
    lacking = {}
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(system_libraries, "missing_libraries", lambda name, _: lacking.get(name, []))
    monkeypatch.setattr(system_libraries, "package_manager", lambda: APT)
    return lacking


@pytest.fixture
def x_socket(lacking, monkeypatch):
    """The loopback port that DISPLAY names; it is not listening yet."""
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        server.settimeout(10)
        monkeypatch.setenv("DISPLAY", f"127.0.0.1:{server.getsockname()[1] - 6000}")
        yield server


def answer(server, reply):
    def serve():
        with server.accept()[0] as client:
            client.recv(4096)
            client.sendall(reply)

    server.listen()
    threading.Thread(target=serve, daemon=True).start()


def test_no_display_names_the_commands_that_need_none(lacking):
    problem = display_problem()
    assert "no display" in problem
    assert "solve, construct, sweep and export" in problem


@pytest.mark.parametrize("name", ["offscreen", "minimal", "vnc:size=800x600", "xcb;offscreen"])
def test_some_platforms_need_no_display(lacking, monkeypatch, name):
    monkeypatch.setenv("QT_QPA_PLATFORM", name)
    assert display_problem() is None


def test_asking_for_x11_does_not_make_a_display(lacking, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert "DISPLAY is not set" in display_problem()


def test_an_x_server_that_accepts(x_socket):
    answer(x_socket, X_ACCEPTS)
    assert display_problem() is None


def test_an_x_server_that_refuses(x_socket):
    answer(x_socket, X_REFUSES)
    assert "does not let this user in" in display_problem()


def test_no_x_server(x_socket):
    assert f"DISPLAY is {os.environ['DISPLAY']}, but no X server answers" in display_problem()


def test_a_silent_x_server_does_not_hang_the_start(x_socket, monkeypatch):
    monkeypatch.setattr(display, "ANSWER_SECONDS", 0.05)
    x_socket.listen()
    assert "no X server answers" in display_problem()


def test_missing_libraries_come_with_the_install_line(x_socket, lacking):
    answer(x_socket, X_ACCEPTS)
    lacking["xcb"] = ["libxcb-icccm.so.4", "libxcb-keysyms.so.1"]
    assert display_problem().endswith("apt-get install libxcb-icccm4 libxcb-keysyms1")


def test_wayland_needs_its_compositor_but_no_x11_libraries(lacking, monkeypatch):
    lacking["xcb"] = ["libxcb-icccm.so.4"]
    # tmp_path can be too long for a socket's name.
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as compositor:
        monkeypatch.setenv("XDG_RUNTIME_DIR", folder)
        monkeypatch.setenv("WAYLAND_DISPLAY", "w")
        assert "No Wayland compositor" in display_problem()
        compositor.bind(f"{folder}/w")
        compositor.listen()
        assert display_problem() is None


def test_a_dead_wayland_falls_back_to_x11(x_socket, monkeypatch, tmp_path):
    answer(x_socket, X_ACCEPTS)
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "gone"))
    assert display_problem() is None


def test_the_real_loader_finds_a_missing_library(tmp_path):
    """Qt's own plugin, with one of its needs renamed."""
    plugin = "Qt/plugins/platforms/libqoffscreen.so"
    pyside = system_libraries.pyside_folder()
    if not (pyside / plugin).exists():
        pytest.skip("this PySide6 does not carry its own Qt")
    assert system_libraries.missing_libraries("offscreen", pyside) == []
    (tmp_path / plugin).parent.mkdir(parents=True)
    (tmp_path / "Qt/lib").symlink_to(pyside / "Qt/lib")
    (tmp_path / plugin).write_bytes((pyside / plugin).read_bytes().replace(b"libQt6Gui.so", b"libabsent.so"))
    assert system_libraries.missing_libraries("offscreen", tmp_path) == ["libabsent.so.6"]


@pytest.mark.parametrize(
    ("manager", "line"),
    [
        (APT, "apt-get update && sudo apt-get install libdbus-1-3 libegl1 libglib2.0-0 libxcb-shm0"),
        (PACMAN, "pacman -S --needed dbus glib2 libglvnd libxcb"),
        (DNF, "dnf install 'libEGL.so.1()(64bit)' 'libdbus-1.so.3()(64bit)'"),
        (ZYPPER, "zypper install 'libEGL.so.1()(64bit)' 'libdbus-1.so.3()(64bit)'"),
    ],
)
def test_install_lines(monkeypatch, manager, line):
    monkeypatch.setattr(system_libraries, "is_root", lambda: False)
    libraries = ["libEGL.so.1", "libdbus-1.so.3", "libglib-2.0.so.0", "libxcb-shm.so.0"]
    packages = system_libraries.packages_for(libraries, manager)
    assert system_libraries.install_line(packages, manager).startswith(f"sudo {line}")


def test_the_distributions_own_package_manager_wins(monkeypatch):
    monkeypatch.setattr("shutil.which", lambda program: program in ("apt-get", "zypper"))
    monkeypatch.setattr("platform.freedesktop_os_release", lambda: {"ID": "x", "ID_LIKE": "opensuse suse"})
    assert system_libraries.package_manager() == ZYPPER


def test_the_check_loads_no_qt():
    code = "import sys; from mechdraw.gui.display import *; print(display_problem(), 'PySide6' in sys.modules)"
    variables = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    root = Path(__file__).parents[2]
    output = subprocess.check_output([sys.executable, "-c", code], env=variables, cwd=root, text=True)
    assert output == "None False\n"
