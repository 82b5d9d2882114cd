"""Notes on flags that were given, but have nothing to act on."""

from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from mechdraw.base.errors import listed

if TYPE_CHECKING:
    from mechdraw.analysis.variants import Variants

# The flags that act only on some overlays.
_CHOICES = ("turn", "at", "through", "via", "link", "point")


def is_given(arguments: Namespace, name: str) -> bool:
    return getattr(arguments, name, None) is not None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def idle_routes(arguments: Namespace, shown: Collection[str]) -> Iterator[str]:
    given = [name for name in _CHOICES if is_given(arguments, name)]
    if not given:
        return
    from mechdraw.figure.overlays.registry import names_following

    for name in given:
        served = names_following(name)
        if not set(served) & set(shown):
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
