"""Real virtual environments, with a stand-in for pip."""

import shutil
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from checkout import SetupError
from environment import Environment, set_up

PYPROJECT = """
[project]
dependencies = ["numpy>=2", "absent; python_version < '3'"]
optional-dependencies.test = ["pytest"]
"""


def site_packages(folder):
    return Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))


def add_distribution(folder, name):
    info = site_packages(folder) / f"{name}-1.dist-info"
    info.mkdir(exist_ok=True)
    (info / "METADATA").write_text(f"Name: {name}\nVersion: 1\n")


@pytest.fixture
def root(tmp_path):
    root = tmp_path / "a checkout [1]"
    (root / "mechdraw").mkdir(parents=True)
    (root / "mechdraw/__init__.py").touch()
    (root / "pyproject.toml").write_text(PYPROJECT)
    return root


@pytest.fixture
def steps(monkeypatch):
    steps = []
    real_create = venv.create

    def create(folder, **options):
        steps.append("create")
        real_create(folder, **options | {"with_pip": False})
        add_distribution(folder, "pip")

    def pip(self, *arguments, cwd):
        assert arguments[:-1] == ("install", "--editable")
        steps.append(arguments[-1])
        (site_packages(self.folder) / "mechdraw.pth").write_text(str(cwd))
        add_distribution(self.folder, "numpy")
        if "test" in arguments[-1]:
            add_distribution(self.folder, "pytest")

    monkeypatch.setattr(venv, "create", create)
    monkeypatch.setattr(Environment, "pip", pip)
    return steps


def test_alternating_the_two_commands_installs_each_once(root, steps):
    for extras in ([], ["test"], [], ["test"]):
        set_up(root, extras)
    assert steps == ["create", ".", ".[test]"]


def test_a_changed_pyproject_reinstalls_the_extras_too(root, steps):
    set_up(root, ["test"])
    (root / "pyproject.toml").write_text(PYPROJECT.replace("pytest", "pytest>=9"))
    set_up(root)
    set_up(root, ["test"])
    assert steps == ["create", ".[test]", ".", ".[test]"]


def test_a_copied_checkout_gets_its_own_environment(root, steps):
    set_up(root)
    copy = shutil.copytree(root, root.with_name("copy"), symlinks=True)
    assert set_up(copy).inspect().folders["mechdraw"] == (copy / "mechdraw").resolve()
    assert steps == ["create", ".", "create", "."]


def test_an_environment_without_its_python_is_made_anew(root, steps):
    set_up(root).python.unlink()
    set_up(root)
    assert steps == ["create", ".", "create", "."]


def test_a_removed_dependency_comes_back(root, steps):
    shutil.rmtree(site_packages(set_up(root).folder) / "numpy-1.dist-info")
    set_up(root)
    assert steps == ["create", ".", "."]


def test_a_failed_pip_is_a_message_and_is_tried_again(root, steps, monkeypatch, capfd):
    folder = set_up(root).folder
    (site_packages(folder) / "pip.py").write_text("raise SystemExit('no route')")
    monkeypatch.undo()
    for _ in range(2):
        with pytest.raises(SetupError, match="pip failed"):
            set_up(root, ["test"])
        assert "no route" in capfd.readouterr().err


def test_a_folder_that_is_no_environment_is_not_emptied(root, steps):
    notes = root / ".venv/notes.txt"
    notes.parent.mkdir()
    notes.touch()
    with pytest.raises(SetupError, match="not a virtual environment"):
        set_up(root)
    assert notes.exists()


def test_a_python_without_ensurepip_is_a_message(root, steps, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    monkeypatch.setattr("system_packages.install", lambda *_: False)
    with pytest.raises(SetupError, match="ensurepip module is missing"):
        set_up(root)
    assert steps == []
