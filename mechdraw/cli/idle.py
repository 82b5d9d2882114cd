"""Notes on flags that were given, but have nothing to act on."""

from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from mechdraw.base.errors import listed
from mechdraw.model.elements.settings import METHODS

if TYPE_CHECKING:
    from mechdraw.analysis.variants import Variants

# The overlays and methods on which each flag acts.
_SERVES = {
    "turn": ("rotated",),
    "at": ("decomposition",),
    "through": ("decomposition",),
    "via": ("poles", "all-poles", "circle", "rotated", "decomposition"),
    "link": ("poles", "centrodes", "inflection"),
    "point": (*METHODS, "poles", "circle", "centrodes", "inflection", "paths"),
}


def is_given(arguments: Namespace, name: str) -> bool:
    return getattr(arguments, name, None) is not None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def idle_routes(arguments: Namespace, shown: Collection[str]) -> Iterator[str]:
    for name, served in _SERVES.items():
        if is_given(arguments, name) and not set(served) & set(shown):
            yield f"{_flag(name)} does nothing here; it is for {listed(served)}"


def idle_flags(arguments: Namespace, names: Collection[str], reason: str) -> Iterator[str]:
    return (f"{_flag(name)} does nothing {reason}" for name in names if is_given(arguments, name))


def table_notes(arguments: Namespace, variants: "Variants") -> list[str]:
    """On what a table of variants leaves unused, in itself and on the command line."""
    own = [f"{arguments.table}: {words}" for words in variants.notes]
    return [*own, *overridden_settings(arguments, variants[0].given, "the table")]


def overridden_settings(arguments: Namespace, varied: Collection[str] = (), by: str = "") -> Iterator[str]:
    counts = Counter(setting.partition("=")[0].strip() for setting in arguments.set)
    for name, count in counts.items():
        if name in varied:
            yield f"--set {name} does nothing, for {by} gives {name} its values"
        elif count > 1:
            yield f"--set gives {name} {count} values, and the last one counts"
