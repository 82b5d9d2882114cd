"""Each package imports only what it may."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

import mechdraw

PACKAGE = Path(mechdraw.__file__).parent
# Each layer may import those before it, unless it is listed in ONLY.
LAYERS = [
    *("base", "model", "files", "numerics", "geometry", "kinematics", "statics", "graphical"),
    *("wording", "analysis", "figure", "export", "marking"),
]
ONLY = {
    "numerics": ("base",),
    "graphical": ("base", "model", "geometry"),
    "export": ("base", "wording.notation", "figure"),
    "gui": LAYERS,
    "cli": (*LAYERS, "gui.display", "gui.application"),
}
ALLOWED = {layer: LAYERS[:index] for index, layer in enumerate(LAYERS)} | ONLY


def imports(package):
    for file in (PACKAGE / package).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0
                yield from ((file.name, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((file.name, alias.name) for alias in node.names)


@pytest.mark.parametrize("package", ALLOWED)
def test_imports_point_one_way(package):
    allowed = tuple(f"mechdraw.{name}." for name in (package, *ALLOWED[package]))
    for file, name in imports(package):
        if name.startswith("mechdraw.") and name != "mechdraw.__version__":
            assert name.startswith(allowed), f"{package}/{file} imports {name}"
        may_use_qt = package == "gui" or (package, file) in (("export", "painting.py"), ("export", "printing.py"))
        assert may_use_qt or not name.startswith(("PySide6", "pyqtgraph")), f"{package}/{file} imports Qt"


def module_name(file):
    return ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


def imported_names(tree):
    """Wherever they are imported: at the top, in a function, or for type checking alone."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


# Parts that name their whole, in annotations alone: a mechanism holds elements, and a scene holds overlays.
WHOLES = {
    "mechdraw.model.elements": "from mechdraw.model.mechanism import Mechanism",
    "mechdraw.figure.overlays.base": "from mechdraw.figure.scene import Scene",
}


def import_graph():
    files = {module_name(file): file for file in PACKAGE.rglob("*.py")}
    graph = {}
    for module, file in files.items():
        tree = ast.parse(file.read_text(encoding="utf-8"))
        allowed = [f"if TYPE_CHECKING:\n    {line}" for part, line in WHOLES.items() if module.startswith(part)]
        tree.body = [node for node in tree.body if ast.unparse(node) not in allowed]
        graph[module] = {name if name in files else name.rpartition(".")[0] for name in imported_names(tree)}
    return graph


def test_no_imports_run_in_a_circle():
    graph = import_graph()
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(graph)  # it raises with the circle


def loaded_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules, file=sys.stderr)"
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stderr.split()


def test_constructions_load_without_the_velocity_solution():
    modules = [f"import mechdraw.graphical.{file.stem}" for file in (PACKAGE / "graphical").glob("[a-z]*.py")]
    assert not [name for name in loaded_after("\n".join(modules)) if name.startswith("mechdraw.kinematics")]


def test_library_and_commands_import_no_qt(tmp_path):
    code = f"""
import mechdraw
from mechdraw.cli.main import main
mechdraw.sweep(mechdraw.load("example:four-bar"), steps=4)
assert main(["solve", "example:six-bar"]) == 0
assert main(["export", "example:six-bar", "-o", {str(tmp_path / "a.svg")!r}]) == 0
"""
    assert not [name for name in loaded_after(code) if name.startswith("PySide6")]


def test_commands_that_draw_nothing_load_no_figure():
    code = """
from mechdraw.cli.main import main
for command in ("solve", "construct", "sweep"):
    assert main([command, "example:six-bar"]) == 0
"""
    drawing = ("mechdraw.figure", "mechdraw.export", "mechdraw.marking", "mechdraw.gui")
    assert not [name for name in loaded_after(code) if name.startswith(drawing)]


def test_public_names_resolve():
    assert [getattr(mechdraw, name).__name__ for name in mechdraw.__all__] == mechdraw.__all__
