"""Notes on flags that were given, but have nothing to act on."""

from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from mechdraw.base.errors import listed
from mechdraw.base.translation import tr
from mechdraw.cli.flags import move_parts
from mechdraw.model.elements.settings import METHODS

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
    if "point" in given and set(shown) & set(METHODS):
        given.remove("point")  # every construction is of a point, so the slow import below can be spared
    if not given:
        return
    from mechdraw.figure.overlays.registry import names_following

    for name in given:
        served = names_following(name)
        if not set(served) & set(shown):
            yield tr("{flag} does nothing here; it is for {overlays}", flag=_flag(name), overlays=listed(served))


def idle_flags(arguments: Namespace, names: Collection[str], message: str) -> Iterator[str]:
    """`message` is marked as translatable, and has a gap named `flag`."""
    return (tr(message, flag=_flag(name)) for name in names if is_given(arguments, name))


def table_notes(arguments: Namespace, variants: "Variants") -> list[str]:
    """On what a table of variants leaves unused, in itself and on the command line."""
    own = [f"{arguments.table}: {words}" for words in variants.notes]
    return [*own, *overridden_settings(arguments, variants[0].given, tr("the table"))]


def overridden_settings(arguments: Namespace, varied: Collection[str] = (), by: str = "") -> Iterator[str]:
    counts = Counter(setting.partition("=")[0].strip() for setting in arguments.set)
    for name, count in counts.items():
        if name in varied:
            yield tr("--set {name} does nothing, for {source} gives {name} its values", name=name, source=by)
        elif count > 1:
            yield tr("--set gives {name} {count} values, and the last one counts", name=name, count=count)
    for number, count in Counter(move_parts(words)[0] for words in arguments.move or ()).items():
        if count > 1:
            yield tr("--move gives driver {number} {count} moves, and the last one counts", number=number, count=count)
