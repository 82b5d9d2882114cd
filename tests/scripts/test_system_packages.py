"""The only programs on PATH here are stand-ins, so nothing can really be installed."""

import shutil
import sys

import pytest
import system_packages
from checkout import SetupError

from mechdraw.gui import system_libraries

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="system packages are a Linux matter")


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.log = folder / "log"
        self.log.touch()
        (folder / "env").symlink_to(shutil.which("env"))
        plugins = folder / "Qt/plugins/platforms"
        plugins.mkdir(parents=True)
        for name in ("xcb", "offscreen", "wayland"):
            (plugins / f"libq{name}.so").touch()
        self.program("apt-get", f'echo "$@" >> "{self.log}"')
        # The X11 plugin lacks a library until apt-get has run.
        lacks = 'echo "libxcb-icccm.so.4 => not found"'
        self.program("ldd", f'case "$1" in *libqxcb.so) [ -s "{self.log}" ] || {lacks};; esac')

    def program(self, name, body):
        (self.folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (self.folder / name).chmod(0o755)

    def apt_calls(self):
        return self.log.read_text().splitlines()


@pytest.fixture
def machine(tmp_path, monkeypatch):
    machine = Machine(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(system_libraries, "is_root", lambda: False)
    return machine


@pytest.mark.parametrize("right", ["root", "sudo"])
def test_what_is_missing_is_installed_once(machine, monkeypatch, right):
    if right == "root":
        monkeypatch.setattr(system_libraries, "is_root", lambda: True)
    else:
        machine.program("sudo", '[ "$1" = -n ] && shift && "$@"')
    for _ in range(2):
        system_packages.provide_libraries(machine.folder, window=True)
    assert machine.apt_calls() == ["update -qq", "install -y -qq --no-install-recommends libxcb-icccm4"]


def test_a_sudo_that_wants_a_password_gives_the_line(machine):
    machine.program("sudo", "exit 1")
    with pytest.raises(SetupError, match=r"sudo apt-get install libxcb-icccm4$"):
        system_packages.provide_libraries(machine.folder, window=True)
    assert machine.apt_calls() == []


def test_a_failed_install_shows_its_output_and_the_line(machine, monkeypatch, capsys):
    monkeypatch.setattr(system_libraries, "is_root", lambda: True)
    machine.program("apt-get", "echo locked; exit 100")
    with pytest.raises(SetupError, match="&& apt-get install libxcb-icccm4"):
        system_packages.provide_libraries(machine.folder, window=True)
    assert "locked" in capsys.readouterr().err


def test_tests_need_no_x11_libraries(machine):
    system_packages.provide_libraries(machine.folder, window=False)


def test_one_complete_plugin_is_enough(machine, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb;wayland")
    system_packages.provide_libraries(machine.folder, window=True)


@pytest.mark.parametrize(("listing", "hints"), [("echo DejaVu Sans", 0), (":", 1)])
def test_a_font_is_suggested_once_where_there_is_none(machine, capsys, listing, hints):
    machine.program("fc-list", listing)
    for _ in range(2):
        system_packages.provide_fonts(machine.folder / "offered")
    assert capsys.readouterr().err.count("apt-get install fonts-liberation") == hints
