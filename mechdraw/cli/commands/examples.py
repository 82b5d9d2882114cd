"""The examples command."""

from argparse import Namespace

from mechdraw.base import resources
from mechdraw.cli.streams import put
from mechdraw.files.store import EXAMPLE, load


def examples(arguments: Namespace) -> None:
    names = resources.examples()
    width = max(map(len, names))
    for name in names:
        put(f"{name:{width}}  {load(EXAMPLE + name).title}\n")
