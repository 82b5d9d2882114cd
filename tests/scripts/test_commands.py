import ast
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import create_autospec

import commands
import pytest
from check_install import check_fonts, check_svg
from checkout import ROOT, SetupError
from environment import Environment


@pytest.fixture
def environment(monkeypatch, tmp_path):
    environment = create_autospec(Environment, instance=True)
    monkeypatch.setattr(commands, "set_up", lambda *_: environment)
    monkeypatch.chdir(tmp_path)
    return environment


@pytest.mark.parametrize("script", ["start.py", "run_tests.py"])
def test_an_old_python_gets_one_line(script):
    path = ROOT / "scripts" / script
    ast.parse(path.read_text(), feature_version=(3, 4))
    pretend = "import runpy, sys; sys.version_info = (3, 9); runpy.run_path(sys.argv[1])"
    result = subprocess.run([sys.executable, "-c", pretend, path], capture_output=True, text=True)
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert "needs Python 3.11 or newer" in line


def test_the_scripts_load_before_anything_is_installed(tmp_path):
    """Fails if mechdraw/__init__.py or mechdraw/gui/__init__.py comes to import a dependency."""
    command = [sys.executable, "-S", "-E", ROOT / "scripts/start.py", "--setup-only", "more"]
    result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (1, "--setup-only takes no other arguments.\n")


@pytest.mark.parametrize(("given", "passed"), [([], ["example:six-bar"]), (["solve", "a"], ["solve", "a"])])
def test_start_opens_the_six_bar_unless_told_otherwise(environment, given, passed):
    commands.start(given)
    environment.run_module.assert_called_once_with(["mechdraw", *passed])


def test_setup_only_starts_nothing(environment):
    assert commands.start(["--setup-only"]) == 0
    environment.run_module.assert_not_called()


def test_missing_libraries_stop_the_window_but_not_a_command(environment):
    environment.provide_system_packages.side_effect = SetupError("libEGL")
    with pytest.raises(SetupError):
        commands.start([])
    commands.start(["solve", "a"])
    environment.run_module.assert_called_once()


def test_tests_run_offscreen_and_in_parallel_from_the_checkout(environment, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    commands.run_tests([])
    arguments, variables = environment.run_module.call_args.args
    assert arguments == ["pytest", "-n", "auto"]
    assert variables["QT_QPA_PLATFORM"] == "offscreen"
    assert Path.cwd() == ROOT


def test_test_paths_may_start_from_the_current_directory(environment, tmp_path):
    Path("test_a.py").touch()
    os.mkdir("gui")
    commands.run_tests(["test_a.py::test_b", "tests/files", "-k", "gui"])
    absolute = f"{tmp_path.resolve() / 'test_a.py'}::test_b"
    assert environment.run_module.call_args.args[0] == ["pytest", absolute, "tests/files", "-k", "gui"]


def test_the_install_check_accepts_only_an_svg_with_a_drawing(tmp_path):
    path = tmp_path / "out.svg"
    svg = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'
    path.write_text(svg.format("<g><path/></g>" * 12))
    assert check_svg(path) == 12
    for text in ("", "<html/>", svg.format("<path/>")):
        path.write_text(text)
        with pytest.raises(SetupError):
            check_svg(path)


def test_the_install_check_wants_both_faces_of_the_font(tmp_path):
    path = tmp_path / "out.pdf"
    path.write_bytes(b"%PDF /BaseFont /MechdrawSerif-Regular /BaseFont /DejaVuSerif-Italic")
    with pytest.raises(SetupError, match="MechdrawSerif-Italic"):
        check_fonts(path)
